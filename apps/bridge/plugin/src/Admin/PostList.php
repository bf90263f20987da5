<?php

declare(strict_types=1);

namespace Galley\Bridge\Admin;

use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Requests\Destination;
use Galley\Bridge\Requests\PostState;
use Galley\Bridge\Requests\Sender;

/** The "Live site" column of a list of posts, and "Send to live" for one row or in bulk. */
final class PostList
{
    private const COLUMN = 'galley_live';
    private const ACTION = 'galley_send';
    private const COUNT = 'galley_sent';

    private Destination $destination;
    /** @var array<int, PostState> */
    private array $states = [];

    private function __construct(Destination $destination)
    {
        $this->destination = $destination;
    }

    public static function register(): void
    {
        add_action('load-edit.php', static fn () => self::extend((string) $GLOBALS['typenow']));
        // Quick Edit draws its row again, ahead of which this has to run.
        add_action('wp_ajax_inline-save', static fn () => self::extend(sanitize_key(wp_unslash($_POST['post_type'] ?? ''))), 0);
    }

    private static function extend(string $type): void
    {
        $destination = Destination::current();
        if (! $destination || ! in_array($type, $destination->types, true)) {
            return;
        }
        $list = new self($destination);
        $heading = __('Live site', 'galley-bridge');
        // Late, since some plugins replace all the columns of their own type.
        add_filter("manage_{$type}_posts_columns", fn ($all) => (array) $all + [self::COLUMN => $heading], 100);
        add_action("manage_{$type}_posts_custom_column", fn ($column, $id) => $list->showCell("$column", (int) $id), 10, 2);
        add_filter("bulk_actions-edit-$type", fn ($all) => (array) $all + [self::ACTION => __('Send to live', 'galley-bridge')]);
        add_filter("handle_bulk_actions-edit-$type", fn ($back, $action, $ids) => self::send("$back", "$action", (array) $ids), 10, 3);
        add_filter('removable_query_args', fn ($names) => [...array_values((array) $names), self::COUNT]);
        add_action('admin_notices', fn () => self::showNotice());
        add_action('admin_enqueue_scripts', fn () => Assets::style('send-to-live'));
    }

    /** Takes the whole screen's posts at once. A list of pages queries them all, so there it takes the next hundred. */
    private function stateOf(int $id): PostState
    {
        if (! isset($this->states[$id])) {
            $listed = array_map(fn ($post) => (int) ($post->ID ?? $post), array_values((array) $GLOBALS['wp_query']->posts));
            $ids = array_unique([$id, ...array_slice($listed, (int) array_search($id, $listed, true), 100)]);
            _prime_post_caches($ids, false, false);
            $this->states += PostState::ofAll($this->destination, array_filter(array_map('get_post', $ids)));
        }
        return $this->states[$id];
    }

    private function showCell(string $column, int $id): void
    {
        if ($column !== self::COLUMN) {
            return;
        }
        try {
            $state = $this->stateOf($id);
        } catch (Refusal $refusal) {
            echo esc_html($refusal->getMessage());
            return;
        }
        $shown = StateText::describe($this->destination, $state);
        printf('<span class="galley-state galley-state-%s">%s</span>', esc_attr($shown['state']), esc_html($shown['label']));
        if (! current_user_can('edit_post', $id)) {
            return;
        }
        foreach (array_filter([$shown['text'], ...$shown['problems']]) as $line) {
            printf('<p class="galley-note">%s</p>', esc_html($line));
        }
        if ($shown['details'] !== '') {
            $summary = esc_html__('For an administrator', 'galley-bridge');
            printf('<details class="galley-note"><summary>%s</summary>%s</details>', $summary, esc_html($shown['details']));
        }
        if ($shown['canSend']) {
            $query = ['post_type' => $state->post->post_type, 'action' => self::ACTION, 'post' => [$id]];
            $url = wp_nonce_url(add_query_arg($query, admin_url('edit.php')), 'bulk-posts');
            printf('<p class="galley-note"><a href="%s">%s</a></p>', esc_url($url), esc_html__('Send to live', 'galley-bridge'));
        }
    }

    private static function send(string $back, string $action, array $ids): string
    {
        if ($action !== self::ACTION) {
            return $back;
        }
        check_admin_referer('bulk-posts');
        try {
            return add_query_arg(self::COUNT, Sender::send(array_map('intval', array_values($ids))), $back);
        } catch (Refusal $refusal) {
            $status = $refusal->reason === 'not_allowed' ? 403 : 400;
            wp_die(esc_html($refusal->getMessage()), '', ['response' => $status, 'back_link' => true]);
        }
    }

    private static function showNotice(): void
    {
        if (isset($_GET[self::COUNT])) {
            $count = absint($_GET[self::COUNT]);
            $kind = $count > 0 ? 'success' : 'info';
            printf('<div class="notice notice-%s is-dismissible"><p>%s</p></div>', esc_attr($kind), esc_html(StateText::sent($count)));
            // Otherwise the list's links to its other pages would carry the notice along.
            $_SERVER['REQUEST_URI'] = remove_query_arg(self::COUNT, $_SERVER['REQUEST_URI']);
        }
    }
}
