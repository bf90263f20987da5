<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

/** Names for whatever holds a copy of a post. */
final class Holder
{
    public const FIELD = 'galley_tab';

    private static ?string $issued = null;

    public static function user(?int $id = null): string
    {
        return 'user ' . ($id ?? get_current_user_id());
    }

    /** A list of posts holds each one's Quick Edit form. Loading it renews nothing that an editor holds. */
    public static function postList(): string
    {
        return 'list ' . get_current_user_id();
    }

    public static function autosave(int $id): string
    {
        return "autosave $id";
    }

    /** Makes the screen that this request draws a tab of its own. */
    public static function issueToken(): string
    {
        return self::$issued ??= bin2hex(random_bytes(12));
    }

    /** The tab that this request draws or comes from. The heartbeat sends its fields under `data`. */
    public static function tab(): ?string
    {
        $token = self::$issued ?? $_SERVER['HTTP_X_GALLEY_TAB'] ?? $_POST[self::FIELD] ?? $_POST['data'][self::FIELD] ?? null;
        return is_string($token) && preg_match('/^[0-9a-f]{24}$/D', $token) ? 'tab ' . get_current_user_id() . " $token" : null;
    }

    /** The user whose editor has renewed the post's lock lately. */
    public static function locking(int $post): ?string
    {
        [$time, $user] = array_map('intval', explode(':', (string) get_post_meta($post, '_edit_lock', true))) + [0, 0];
        return $user && $time > time() - apply_filters('wp_check_post_lock_window', 150) ? self::user($user) : null;
    }
}
