<?php

declare(strict_types=1);

namespace Galley\Bridge\Requests;

/** Where one post stands with the live site. It is worked out from the post as it is now, without asking Galley. */
final class PostState
{
    public const NAMES = ['live', 'changed', 'waiting', 'decision', 'failed', 'ignored'];

    public \WP_Post $post;
    public string $fingerprint;
    /** One of NAMES. */
    public string $name;
    /** The post's row in LivePosts. */
    public ?object $live;
    /** Its row in Requests, if that still has a bearing on it. */
    public ?object $request;

    /**
     * @param \WP_Post[] $posts
     * @return array<int, self> By post ID.
     */
    public static function ofAll(Destination $destination, array $posts): array
    {
        $ids = array_column($posts, 'ID');
        $fingerprints = $destination->fingerprints($ids);
        [$live, $requests] = [LivePosts::of($destination, $ids), Requests::latestOf($destination, $ids)];
        $states = [];
        foreach ($posts as $post) {
            $states[$post->ID] = new self($post, $fingerprints[$post->ID], $live[$post->ID] ?? null, $requests[$post->ID] ?? null);
        }
        return $states;
    }

    private function __construct(\WP_Post $post, string $fingerprint, ?object $live, ?object $request)
    {
        [$this->post, $this->fingerprint, $this->live, $this->request] = [$post, $fingerprint, $live, $request];
        $isLive = $post->post_status !== 'auto-draft' && LivePosts::matches($live, $fingerprint);
        if (! $this->requestHasBearing($isLive)) {
            $this->request = null;
        }
        $this->name = ($live->remark ?? '') === 'ignored' ? 'ignored' : $this->nameFor($isLive);
    }

    private function requestHasBearing(bool $isLive): bool
    {
        $state = $this->request->state ?? null;
        if ($isLive || $state === 'deployed') {
            return $isLive && $state === 'deployed' && $this->isAsSent();
        }
        return in_array($state, Requests::OPEN, true) || $this->isAsSent() || $this->notes()['reason'] === 'edited';
    }

    private function nameFor(bool $isLive): string
    {
        $state = $this->request->state ?? null;
        if ($isLive) {
            return 'live';
        }
        if ($state === 'failed') {
            return 'failed';
        }
        if (! $this->isAsSent() || ! in_array($state, Requests::OPEN, true)) {
            return 'changed';
        }
        return $state === 'waiting' ? 'decision' : 'waiting';
    }

    public function isAsSent(): bool
    {
        return $this->request !== null && $this->request->fingerprint === $this->fingerprint;
    }

    /** @return array{reason: ?string, details: string[]} */
    public function notes(): array
    {
        return (array) json_decode($this->request->notes ?? '', true) + ['reason' => null, 'details' => []];
    }

    /** Whether the current user's sending it would make a difference. It does to a post that waits for an approval they need not. */
    public function isWorthSending(): bool
    {
        $awaitsApproval = $this->name === 'waiting' && ($this->request->state === 'requested' || ! $this->request->may_ship);
        return in_array($this->name, ['changed', 'failed'], true) || ($awaitsApproval && Capability::isHeldBy(wp_get_current_user()));
    }
}
