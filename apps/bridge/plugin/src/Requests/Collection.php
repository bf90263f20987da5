<?php

declare(strict_types=1);

namespace Galley\Bridge\Requests;

use Galley\Bridge\Http\Refusal;

/** The routes by which Galley collects requests, and reports what became of them and which posts are live. */
final class Collection
{
    /** @return array<string, callable> By route. */
    public static function handlers(): array
    {
        return [
            'destination' => fn (array $body) => Destination::set($body['destination']),
            'requests' => fn (array $body) => self::openRequests(! empty($body['collecting'])),
            'report' => fn (array $body) => self::report($body['reports']),
            'live-posts' => fn (array $body) => LivePosts::page(self::destination(), (int) $body['from']),
            'record-live' => fn (array $body) => self::recordLive($body),
        ];
    }

    private static function destination(): Destination
    {
        $destination = Destination::stored();
        if (! $destination) {
            throw new Refusal('no_destination', 'The site has not been told which site it sends to.');
        }
        return $destination;
    }

    /** Reading takes nothing away: a request stays open until Galley reports its end. */
    private static function openRequests(bool $collecting): array
    {
        $destination = Destination::stored();
        if (! $destination) {
            return ['destination' => null, 'requests' => []];
        }
        if ($collecting) {
            Destination::noteCollection();
        }
        $rows = Requests::inStates($destination, Requests::OPEN);
        $fingerprints = $destination->fingerprints(array_unique(array_column($rows, 'post_id')));
        $requests = [];
        foreach ($rows as $row) {
            $requests[$row->request_id] ??= self::describe($row);
            $requests[$row->request_id]['posts'][] = [
                'id' => (int) $row->post_id,
                'edited' => $fingerprints[$row->post_id] !== $row->fingerprint,
            ];
        }
        $age = time() - $destination->comparedAt;
        return [
            'destination' => ['name' => $destination->name, 'stamp' => $destination->stamp, 'age' => $age],
            'requests' => array_values($requests),
        ];
    }

    /** A user who has lost the capability since, or the account, needs approval after all. */
    private static function describe(object $row): array
    {
        $user = get_userdata((int) $row->user_id);
        return [
            'id' => $row->request_id,
            'state' => $row->state,
            'message' => (string) json_decode($row->message),
            'needsApproval' => ! ($row->may_ship && $user && Capability::isHeldBy($user)),
            'user' => [
                'login' => $user ? $user->user_login : "user $row->user_id",
                'name' => $user ? wp_specialchars_decode($user->display_name, ENT_QUOTES) : '',
                'email' => $user ? $user->user_email : '',
            ],
        ];
    }

    private static function report(array $reports): array
    {
        $destination = self::destination();
        foreach ($reports as $report) {
            Requests::update($destination, $report);
        }
        return ['reported' => count($reports)];
    }

    /** The last part of a comparison brings its `stamp`. */
    private static function recordLive(array $body): array
    {
        $destination = self::destination();
        LivePosts::record($destination, $body['rows'], $body['drop']);
        if (isset($body['stamp'])) {
            Requests::tidy($destination);
            $destination->finishComparison($body['stamp']);
        }
        return ['recorded' => count($body['rows'])];
    }
}
