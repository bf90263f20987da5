<?php

declare(strict_types=1);

namespace Galley\Bridge\Requests;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Http\Refusal;

/** Makes a request for the current user. The block editor, the lists and WP-CLI all come here. */
final class Sender
{
    private const MAX_POSTS = 1000;

    public static function maySend(\WP_Post $post): bool
    {
        $mayRemove = $post->post_status !== 'trash' || current_user_can('delete_post', $post->ID);
        return $mayRemove && current_user_can('edit_post', $post->ID);
    }

    public static function destination(): Destination
    {
        $destination = Destination::current();
        if (! $destination) {
            $message = __('This site has no live site to send to. An administrator can choose one in Galley.', 'galley-bridge');
            throw new Refusal('no_destination', $message);
        }
        return $destination;
    }

    /** A post of a type that both sites track. */
    public static function trackedPost(Destination $destination, int $id): \WP_Post
    {
        $post = $id > 0 ? get_post($id) : null;
        if (! $post) {
            /* translators: %d: a post's ID. */
            throw new Refusal('unknown_post', sprintf(__('There is no post with the ID %d.', 'galley-bridge'), $id));
        }
        if (! in_array($post->post_type, $destination->types, true)) {
            /* translators: %d: a post's ID. */
            $message = __('Post %d is of a type that Galley does not carry to the live site.', 'galley-bridge');
            throw new Refusal('untracked_type', sprintf($message, $id));
        }
        return $post;
    }

    /**
     * Sends those of the posts that are neither live nor waiting already. If it refuses one, it sends none.
     *
     * @param int[] $ids
     * @return int How many it sent.
     */
    public static function send(array $ids, string $message = ''): int
    {
        $destination = self::destination();
        if (count($ids) > self::MAX_POSTS) {
            /* translators: %d: a number of posts. */
            throw new Refusal('too_many', sprintf(__('Send at most %d at a time.', 'galley-bridge'), self::MAX_POSTS));
        }
        _prime_post_caches($ids, false, false);
        $posts = array_map(fn ($id) => self::trackedPost($destination, $id), $ids);
        array_map([self::class, 'refuseUnsendable'], $posts);
        $due = [];
        // Of two clicks at once, the second then finds the first one's request.
        $hadTurn = Database::withLock('requests', 10, static function () use ($destination, $posts, $message, &$due): void {
            $due = array_filter(PostState::ofAll($destination, $posts), fn ($state) => $state->isWorthSending());
            if ($due) {
                $fingerprints = array_map(fn ($state) => $state->fingerprint, $due);
                Requests::add($destination, $fingerprints, Capability::isHeldBy(wp_get_current_user()), $message);
            }
        });
        if (! $hadTurn) {
            throw new Refusal('busy', __('The site is busy, so nothing was sent. Try again.', 'galley-bridge'));
        }
        return count($due);
    }

    private static function refuseUnsendable(\WP_Post $post): void
    {
        if (! self::maySend($post)) {
            /* translators: %d: a post's ID. */
            $message = __('You are not allowed to edit post %d, so nothing was sent.', 'galley-bridge');
            throw new Refusal('not_allowed', sprintf($message, $post->ID));
        }
        if ($post->post_status === 'auto-draft') {
            throw new Refusal('not_saved', __('Save it before you send it.', 'galley-bridge'));
        }
    }
}
