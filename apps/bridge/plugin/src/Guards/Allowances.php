<?php

declare(strict_types=1);

namespace Galley\Bridge\Guards;

use Galley\Bridge\Http\Refusal;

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

    /** Posts of these types are code. */
    private const SNIPPET_TYPES = ['wpcode', 'wbcr-snippets'];
    private const RUNS_PHP = '_generate_hook_execute_php';

    /** @return string[] "php", and "option:" with a pattern of names. */
    public static function granted(): array
    {
        return array_values(array_filter((array) get_option(self::OPTION, []), 'is_string'));
    }

    public static function change(array $grant, array $revoke): array
    {
        foreach ($grant as $allowance) {
            str_starts_with($allowance, 'option:') && strpos($allowance, '*') === false && self::refuseNever(substr($allowance, 7));
        }
        $granted = array_unique(array_diff(array_merge(self::granted(), $grant), $revoke));
        sort($granted);
        $granted ? update_option(self::OPTION, $granted, false) : delete_option(self::OPTION);
        return $granted;
    }

    public static function fitsAny(array $patterns, string $name): bool
    {
        $either = implode('|', array_map(fn ($pattern) => str_replace('\*', '.*', preg_quote($pattern, '/')), $patterns));
        return $patterns && preg_match("/^(?:$either)$/Ds", $name) === 1;
    }

    /** The database ignores case and accents in a name, so only plain ones are judged. */
    private static function isNever(string $name): bool
    {
        return ! preg_match('/^[!-~]+$/D', $name) || self::fitsAny(self::NEVER, strtolower($name));
    }

    public static function refuseNever(string $name): void
    {
        if (self::isNever($name)) {
            throw new Refusal('option_not_allowed', "The bridge never handles the option $name.");
        }
    }

    public static function coversOption(string $name): bool
    {
        static $builtIn;
        $builtIn ??= json_decode((string) file_get_contents(dirname(__DIR__, 2) . '/built-in-options.json'), true);
        return ! self::isNever($name) && (self::fitsAny($builtIn, $name) || self::fitsAny(self::granted(), "option:$name"));
    }

    /** A post that runs as PHP now counts too, since its flag may be among the meta that Galley leaves alone. */
    public static function refuseCode(string $type, int $id, array $meta): void
    {
        $flags = array_filter($meta, fn ($pair) => strtolower(trim($pair[0])) === self::RUNS_PHP && $pair[1]);
        $isCode = in_array($type, self::SNIPPET_TYPES, true)
            || ($type === 'gp_elements' && ($flags || ($id && get_post_meta($id, self::RUNS_PHP, true))));
        if ($isCode && ! in_array('php', self::granted(), true)) {
            throw new Refusal('php_not_allowed', 'It runs as PHP, which this site has not allowed. See `galley site allow --help`.');
        }
    }
}
