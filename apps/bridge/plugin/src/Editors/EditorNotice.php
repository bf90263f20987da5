<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

use Galley\Bridge\Admin\Assets;

/** Loads the script that warns an open editor, and tells that script which of its tab's posts Galley has changed. */
final class EditorNotice
{
    public const ACTION = 'galley_outdated';

    public static function enqueue(string $token): void
    {
        add_action('admin_enqueue_scripts', function () use ($token): void {
            Assets::script('open-editor', ['wp-api-fetch', 'wp-a11y', 'wp-escape-html']);
            $settings = ['token' => $token, 'url' => admin_url('admin-ajax.php?action=' . self::ACTION, 'relative')];
            wp_add_inline_script('galley-open-editor', 'window.galleyTab = ' . wp_json_encode($settings) . ';', 'before');
        });
        add_action('edit_form_top', fn () => printf('<input type="hidden" name="%s" value="%s">', Holder::FIELD, $token));
    }

    /** This takes no nonce, which would expire overnight. It changes nothing, and only the tab knows its token. */
    public static function sendOutdatedPosts(): void
    {
        $changes = [];
        foreach (Rewinds::postIds(OpenCopies::latestRewinds(Holder::tab() ?? '')) as $rewind => $id) {
            $post = get_post($id);
            if ($post && current_user_can('edit_post', $id)) {
                $isStyles = $post->post_type === 'wp_global_styles';
                $changes[] = [
                    'write' => $rewind,
                    'id' => $id,
                    'route' => self::routeOf($post),
                    'title' => $isStyles ? __('Styles', 'galley-bridge') : wp_specialchars_decode($post->post_title),
                    'removed' => $post->post_status === 'trash',
                ];
            }
        }
        wp_send_json($changes);
    }

    private static function routeOf(\WP_Post $post): string
    {
        $templates = OpenCopies::TEMPLATES[$post->post_type] ?? null;
        if ($templates) {
            return "/wp/v2/$templates/" . get_stylesheet() . '//' . preg_replace('/__trashed(-\d+)?$/', '', $post->post_name);
        }
        return $post->post_type === 'wp_global_styles' ? "/wp/v2/global-styles/$post->ID" : rest_get_route_for_post($post);
    }
}
