<?php

declare(strict_types=1);

namespace Galley\Bridge\Requests;

use Galley\Bridge\Copies\Identity;
use Galley\Bridge\Database\Database;
use Galley\Bridge\Stores\Stores;

/**
 * The live site that this one sends to, as Galley last described it. Without one, wp-admin shows nothing of sending.
 *
 * The record names the database that it was made in, so in a copy it counts for nothing. Its `owner` is a random name
 * that every request and every row of LivePosts carries, so a copy of only those tables counts for nothing either.
 */
final class Destination
{
    private const OPTION = 'galley_destination';
    private const SEEN_OPTION = 'galley_collected_at';

    public string $owner;
    /** The live site's name in Galley. */
    public string $name;
    /** The live site's address. */
    public string $home;
    /** @var string[] The post types that both sites track. */
    public array $types;
    /** What Galley called its last complete comparison of the two sites. Empty before the first. */
    public string $stamp;
    public int $comparedAt;
    private array $view;

    private function __construct(array $record)
    {
        ['owner' => $this->owner, 'name' => $this->name, 'home' => $this->home, 'types' => $this->types] = $record;
        ['stamp' => $this->stamp, 'comparedAt' => $this->comparedAt, 'view' => $this->view] = $record;
    }

    /** The record is stored as base64, so that a search and replace of addresses cannot change it. */
    private static function record(): ?array
    {
        $record = json_decode((string) base64_decode((string) get_option(self::OPTION), true), true);
        return isset($record['database']) && Identity::isThisDatabase($record['database']) ? $record : null;
    }

    private static function save(array $record): void
    {
        update_option(self::OPTION, base64_encode((string) json_encode(['database' => Identity::mark()] + $record)), false);
    }

    /** For Galley's own routes, which also work on one whose first comparison is still arriving. */
    public static function stored(): ?self
    {
        $record = self::record();
        return $record ? new self($record) : null;
    }

    /** For what users see and do. */
    public static function current(): ?self
    {
        $destination = self::stored();
        return $destination && $destination->stamp !== '' ? $destination : null;
    }

    /** Requests that were meant for another destination, or for none, are dropped. */
    public static function set(?array $given): array
    {
        Requests::install();
        LivePosts::install();
        $record = self::record();
        if ($given === null || $given['name'] !== ($record['name'] ?? null)) {
            $record = ['owner' => wp_generate_uuid4(), 'stamp' => '', 'comparedAt' => 0];
        }
        if ($given === null) {
            delete_option(self::OPTION);
        } else {
            $home = esc_url_raw($given['home'], ['http', 'https']);
            self::save(['name' => $given['name'], 'home' => $home, 'types' => $given['types'], 'view' => $given['view']] + $record);
        }
        foreach ([Requests::table(), LivePosts::table()] as $table) {
            Database::run("DELETE FROM $table WHERE owner <> %s", [$record['owner']]);
        }
        return ['sends' => $given !== null];
    }

    public function finishComparison(string $stamp): void
    {
        self::save(['stamp' => $stamp, 'comparedAt' => time()] + (array) self::record());
    }

    public static function noteCollection(): void
    {
        if (time() - self::collectedAt() > MINUTE_IN_SECONDS) {
            update_option(self::SEEN_OPTION, time(), false);
        }
    }

    /** When Galley last asked for requests, to the minute. Zero if it never has. */
    public static function collectedAt(): int
    {
        return (int) get_option(self::SEEN_OPTION);
    }

    /**
     * The fingerprints that Galley would see now. A post that is in the trash, or gone, has an empty one.
     *
     * @param int[] $ids
     * @return array<int, string>
     */
    public function fingerprints(array $ids): array
    {
        global $wpdb;
        $stores = new Stores($this->view);
        return Database::inPortions($ids, static function (array $some) use ($stores, $wpdb): array {
            $byType = [];
            foreach (Database::rows("SELECT ID, post_type FROM $wpdb->posts WHERE ID IN (" . Database::idList($some) . ')') as $row) {
                $byType[$row->post_type][] = $row->ID;
            }
            $fingerprints = array_fill_keys($some, '');
            foreach ($byType as $type => $ofType) {
                $fingerprints = array_replace($fingerprints, $stores->of('post', "$type")->fingerprints("$type", $ofType));
            }
            return $fingerprints;
        });
    }
}
