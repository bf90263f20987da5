<?php

declare(strict_types=1);

namespace Galley\Bridge\Admin;

use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Requests\Destination;
use Galley\Bridge\Requests\PostState;
use Galley\Bridge\Requests\Sender;

/** Shows which posts are live, and sends posts to the live site. */
final class Command
{
    private const FIELDS = ['ID', 'post_type', 'post_title', 'state', 'note'];

    public static function register(): void
    {
        if (defined('WP_CLI')) {
            \WP_CLI::add_command('galley', self::class);
        }
    }

    /**
     * Lists posts, and whether each is live, changed or waiting.
     *
     * ## OPTIONS
     *
     * [<id>...]
     * : The posts to list. By default, all that Galley carries to the live site.
     *
     * [--post_type=<type>]
     * : Only posts of this type.
     *
     * [--state=<state>]
     * : Only posts in this state.
     * ---
     * options:
     *   - live
     *   - changed
     *   - waiting
     *   - decision
     *   - failed
     *   - ignored
     * ---
     *
     * [--format=<format>]
     * : How to print the list.
     * ---
     * default: table
     * options:
     *   - table
     *   - csv
     *   - json
     *   - ids
     *   - count
     * ---
     *
     * ## EXAMPLES
     *
     *     wp galley status --state=changed
     */
    public function status(array $ids, array $flags): void
    {
        self::run(static function () use ($ids, $flags): void {
            $destination = Sender::destination();
            $rows = [];
            foreach (array_chunk($ids ? self::numbers($ids) : self::allIds($destination, $flags['post_type'] ?? null), 500) as $some) {
                _prime_post_caches($some, false, false);
                $posts = array_map(fn ($id) => Sender::trackedPost($destination, $id), $some);
                foreach (PostState::ofAll($destination, $posts) as $state) {
                    if (self::isWanted($state, $flags, (bool) $ids)) {
                        $rows[] = self::row($destination, $state);
                    }
                }
                // Otherwise every post of a large site would stay in memory.
                if (wp_cache_supports('flush_runtime')) {
                    wp_cache_flush_runtime();
                }
            }
            $shown = $flags['format'] === 'ids' ? array_column($rows, 'ID') : $rows;
            \WP_CLI\Utils\format_items($flags['format'], $shown, self::FIELDS);
        });
    }

    /**
     * Sends posts to the live site, in the name of the user that --user gives.
     *
     * ## OPTIONS
     *
     * <id>...
     * : The posts to send.
     *
     * [--message=<text>]
     * : The name of the release.
     *
     * ## EXAMPLES
     *
     *     wp galley send 12 34 --user=editor --message="Spring prices"
     */
    public function send(array $ids, array $flags): void
    {
        self::run(static function () use ($ids, $flags): void {
            if (! is_user_logged_in()) {
                throw new Refusal('no_user', __('A request names the user who sent it. Add --user=LOGIN.', 'galley-bridge'));
            }
            \WP_CLI::success(StateText::sent(Sender::send(self::numbers($ids), (string) ($flags['message'] ?? ''))));
        });
    }

    private static function run(callable $work): void
    {
        try {
            $work();
        } catch (Refusal $refusal) {
            \WP_CLI::error($refusal->getMessage());
        }
    }

    /** @return int[] */
    private static function numbers(array $words): array
    {
        foreach (preg_grep('/^\d+$/D', $words, PREG_GREP_INVERT) as $word) {
            /* translators: %s: what was typed. */
            throw new Refusal('not_an_id', sprintf(__('"%s" is not the ID of a post.', 'galley-bridge'), $word));
        }
        return array_map('intval', $words);
    }

    /** @return int[] */
    private static function allIds(Destination $destination, ?string $type): array
    {
        global $wpdb;
        if ($type !== null && ! in_array($type, $destination->types, true)) {
            /* translators: 1: a post type, 2: a list of post types. */
            $message = __('Galley does not carry the type %1$s to the live site. It carries %2$s.', 'galley-bridge');
            throw new Refusal('untracked_type', sprintf($message, $type, implode(', ', $destination->types)));
        }
        $sql = "SELECT ID FROM $wpdb->posts WHERE post_type = %s AND post_status <> 'auto-draft' ORDER BY ID";
        $ofType = fn ($name) => array_map('intval', $wpdb->get_col($wpdb->prepare($sql, $name)));
        return array_merge([], ...array_map($ofType, $type === null ? $destination->types : [$type]));
    }

    private static function isWanted(PostState $state, array $flags, bool $isNamed): bool
    {
        $isGoneFromBoth = $state->name === 'live' && $state->post->post_status === 'trash';
        return ($isNamed || ! $isGoneFromBoth)
            && ($flags['state'] ?? $state->name) === $state->name
            && ($flags['post_type'] ?? $state->post->post_type) === $state->post->post_type;
    }

    private static function row(Destination $destination, PostState $state): array
    {
        $shown = StateText::describe($destination, $state);
        $note = trim(implode(' ', [$shown['text'], ...$shown['problems'], $shown['details']]));
        return array_combine(self::FIELDS, [$state->post->ID, $state->post->post_type, $state->post->post_title, $state->name, $note]);
    }
}
