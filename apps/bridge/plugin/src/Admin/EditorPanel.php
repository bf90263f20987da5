<?php

declare(strict_types=1);

namespace Galley\Bridge\Admin;

use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Requests\Capability;
use Galley\Bridge\Requests\Destination;
use Galley\Bridge\Requests\PostState;
use Galley\Bridge\Requests\Sender;

/** The block editor's "Live site" panel, and the route that its script calls with the editor's own cookie and nonce. */
final class EditorPanel
{
    public static function register(): void
    {
        add_action('enqueue_block_editor_assets', static fn () => self::enqueue());
        add_action('rest_api_init', static fn () => register_rest_route('galley-editor/v1', '/posts/(?P<id>\d+)', [
            'methods' => ['GET', 'POST'],
            'permission_callback' => fn (\WP_REST_Request $request) => current_user_can('edit_post', (int) $request['id']),
            'callback' => fn (\WP_REST_Request $request) => self::answer($request),
        ]));
    }

    private static function enqueue(): void
    {
        $post = is_admin() && (get_current_screen()->base ?? '') === 'post' ? get_post() : null;
        $destination = $post ? Destination::current() : null;
        if (! $destination || ! in_array($post->post_type, $destination->types, true)) {
            return;
        }
        Assets::script('send-to-live', ['wp-api-fetch', 'wp-components', 'wp-data', 'wp-edit-post', 'wp-element', 'wp-plugins']);
        Assets::style('send-to-live');
        $settings = ['id' => $post->ID, 'seen' => self::digestOf($post)];
        wp_add_inline_script('galley-send-to-live', 'window.galleyPost = ' . wp_json_encode($settings) . ';', 'before');
    }

    /** Stands for what the editor shows. Meta is left out, since plugins go on writing it after a save. */
    private static function digestOf(\WP_Post $post): string
    {
        return md5(serialize([$post->post_title, $post->post_content, $post->post_excerpt]));
    }

    /**
     * A GET gives the post's state. A POST sends the post first, if it is still what the editor has `seen`.
     *
     * @return array|\WP_Error
     */
    private static function answer(\WP_REST_Request $request)
    {
        try {
            $destination = Sender::destination();
            $post = Sender::trackedPost($destination, (int) $request['id']);
            if ($request->get_method() === 'POST') {
                self::refuseUnseen($post, $request['seen']);
                Sender::send([$post->ID]);
            }
            return StateText::describe($destination, PostState::ofAll($destination, [$post])[$post->ID]) + [
                'digest' => self::digestOf($post),
                'needsApproval' => ! Capability::isHeldBy(wp_get_current_user()),
            ];
        } catch (Refusal $refusal) {
            return new \WP_Error("galley_$refusal->reason", $refusal->getMessage(), ['status' => 409]);
        }
    }

    /** @param mixed $seen */
    private static function refuseUnseen(\WP_Post $post, $seen): void
    {
        if ($seen !== self::digestOf($post)) {
            $message = __('It was changed elsewhere after you opened it. Reload to see what you would send.', 'galley-bridge');
            throw new Refusal('unseen', $message);
        }
    }
}
