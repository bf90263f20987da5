<?php

declare(strict_types=1);

namespace Galley\Bridge\Guards;

use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Profiles\BuiltIn;

/** What this site lets a repository do beyond content. Only an administrator's own request changes it. */
final class Allowances
{
    private const OPTION = 'galley_allowances';

    /** These would let a repository move the site, run code on it or sign in to it. No allowance covers them. */
    private const NEVER = [
        'siteurl', 'home', 'template', 'stylesheet', 'template_root', 'stylesheet_root', 'active_plugins', 'uninstall_plugins',
        'upload_path', 'upload_url_path', 'cron', 'admin_email', 'new_admin_email', 'adminhash', '*user_roles', 'db_version',
        'auth_key', 'secure_auth_key', 'logged_in_key', 'nonce_key', 'secret_key', '*_salt', 'recovery_keys', 'rewrite_rules',
        '_transient_*', '_site_transient_*', 'galley_*', 'pushpull_*',
    ];

    /** Beside WordPress's own tables: those of a network's other sites, and Galley's. */
    private const NEVER_TABLES = '/^(\d+_|galley_)/i';

    /** @return string[] "php", and "option:" or "table:" with a pattern of names. */
    public static function granted(): array
    {
        return array_values(array_filter((array) get_option(self::OPTION, []), 'is_string'));
    }

    public static function change(array $grant, array $revoke): array
    {
        foreach ($grant as $allowance) {
            [$kind, $name] = explode(':', $allowance, 2) + ['', '*'];
            if ($kind === 'option' && ! str_contains($name, '*')) {
                self::refuseNever($name);
            } elseif ($kind === 'table' && ! str_contains($name, '*')) {
                self::refuseOwnTable($name);
            }
        }
        $granted = array_unique(array_diff(array_merge(self::granted(), $grant), $revoke));
        sort($granted);
        if ($granted) {
            update_option(self::OPTION, $granted, false);
        } else {
            delete_option(self::OPTION);
        }
        return $granted;
    }

    /** In a pattern, * is any text. It takes linear time, since patterns may come from a repository. */
    public static function fitsAny(array $patterns, string $name): bool
    {
        return (bool) array_filter($patterns, fn ($pattern) => self::fits("$pattern", $name));
    }

    private static function fits(string $pattern, string $name): bool
    {
        $parts = explode('*', $pattern);
        [$first, $last] = [array_shift($parts), array_pop($parts)];
        if ($last === null || ! str_starts_with($name, $first)) {
            return $pattern === $name;
        }
        $at = strlen($first);
        foreach (array_filter($parts, 'strlen') as $part) {
            $found = strpos($name, $part, $at);
            if ($found === false) {
                return false;
            }
            $at = $found + strlen($part);
        }
        return strlen($name) - strlen($last) >= $at && ($last === '' || substr($name, -strlen($last)) === $last);
    }

    /** The database ignores case and accents in a name, so only plain ones are judged. */
    public static function mayEverHandle(string $name): bool
    {
        return preg_match('/^[!-~]+$/D', $name) && ! self::fitsAny(self::NEVER, strtolower($name));
    }

    public static function refuseNever(string $name): void
    {
        if (! self::mayEverHandle($name)) {
            throw new Refusal('option_not_allowed', "The bridge never handles the option $name.");
        }
    }

    public static function grantsOption(string $name): bool
    {
        return self::mayEverHandle($name) && self::fitsAny(self::granted(), "option:$name");
    }

    public static function coversOption(string $name): bool
    {
        return self::grantsOption($name) || (self::mayEverHandle($name) && self::fitsAny(BuiltIn::get('options'), $name));
    }

    /** @param string $name Without the site's prefix. */
    public static function mayBeOfPlugin(string $name): bool
    {
        global $wpdb;
        // Plugins add their tables to the lists of $wpdb, so these are the lists of its class.
        $names = ['tables', 'old_tables', 'global_tables', 'ms_global_tables'];
        $lists = array_intersect_key(get_class_vars('wpdb'), array_flip($names));
        $isOwn = in_array(strtolower($name), array_merge(...array_values($lists)), true)
            || in_array($wpdb->prefix . $name, [$wpdb->users, $wpdb->usermeta], true);
        return ! $isOwn && preg_match('/^\w+$/D', $name) && ! preg_match(self::NEVER_TABLES, $name);
    }

    private static function refuseOwnTable(string $name): void
    {
        if (! self::mayBeOfPlugin($name)) {
            throw new Refusal('table_not_allowed', "The bridge never handles the table $name as a plugin's.");
        }
    }

    public static function refuseTable(string $name): void
    {
        self::refuseOwnTable($name);
        if (! in_array($name, BuiltIn::get('tables'), true) && ! self::fitsAny(self::granted(), "table:$name")) {
            throw new Refusal('table_not_allowed', "This site has not allowed the table $name.");
        }
    }

    /** A post that runs as PHP now counts too, since its flag may be among the meta that Galley leaves alone. */
    public static function refuseCode(string $type, int $id, array $meta): void
    {
        $isOn = fn (string $flag) => array_filter($meta, fn ($pair) => strtolower(trim($pair[0])) === $flag && $pair[1])
            || ($id && get_post_meta($id, $flag, true));
        $makesCode = fn (array $rule) => isset($rule['postMeta'])
            ? self::holdsAny($meta, $rule['postMeta'], $rule['containing'])
            : $rule['postType'] === $type && (! isset($rule['flag']) || $isOn($rule['flag']));
        if (array_filter(BuiltIn::get('code'), $makesCode) && ! in_array('php', self::granted(), true)) {
            throw new Refusal('php_not_allowed', 'It runs as PHP, which this site has not allowed.');
        }
    }

    private static function holdsAny(array $meta, string $keys, array $texts): bool
    {
        foreach ($meta as [$key, $raw]) {
            $isInValue = fn (string $text) => strpos((string) $raw, $text) !== false;
            if (self::fitsAny([$keys], strtolower(trim($key))) && array_filter($texts, $isInValue)) {
                return true;
            }
        }
        return false;
    }
}
