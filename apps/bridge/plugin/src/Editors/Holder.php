<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

/** Builds the ID of a holder: a browser tab, a user, a list of posts or an autosave that has a copy of a post. */
final class Holder
{
    public const FIELD = 'galley_tab';

    private static ?string $issued = null;

    public static function user(?int $id = null): string
    {
        return 'user ' . ($id ?? get_current_user_id());
    }

    /** A list of posts has a Quick Edit form for each. It is a separate holder, so loading it renews no editor's copy. */
    public static function postList(): string
    {
        return 'list ' . get_current_user_id();
    }

    public static function autosave(int $id): string
    {
        return "autosave $id";
    }

    /** Gives the screen that this request renders a token, by which its later requests are known as one tab. */
    public static function issueToken(): string
    {
        return self::$issued ??= bin2hex(random_bytes(12));
    }

    /** The tab that this request renders or comes from. The heartbeat sends its fields under `data`. */
    public static function tab(): ?string
    {
        $token = self::$issued ?? $_SERVER['HTTP_X_GALLEY_TAB'] ?? $_POST[self::FIELD] ?? $_POST['data'][self::FIELD] ?? null;
        if (! is_string($token) || ! preg_match('/^[0-9a-f]{24}$/D', $token)) {
            return null;
        }
        return 'tab ' . get_current_user_id() . " $token";
    }

    /** The user who holds the post's edit lock, unless it has expired. */
    public static function ofEditLock(int $post): ?string
    {
        [$time, $user] = array_map('intval', explode(':', (string) get_post_meta($post, '_edit_lock', true))) + [0, 0];
        return $user && $time > time() - apply_filters('wp_check_post_lock_window', 150) ? self::user($user) : null;
    }
}
