<?php

declare(strict_types=1);

namespace Galley\Bridge;

/**
 * Which site this database belongs to. A copy is noticed on its first request at a new place. The options, the posts and
 * the index each hold the site's token, since a copy may take some tables and leave others.
 */
final class Identity
{
    private const OPTION = 'galley_identity';
    private const META = '_galley_identity';

    public static function watch(string $pluginFile): void
    {
        add_action('wp_loaded', static fn () => self::notice(false), PHP_INT_MAX);
        register_activation_hook($pluginFile, static fn () => self::notice(true));
    }

    /** It is stored encoded, out of reach of a search and replace. */
    private static function load(): ?array
    {
        $identity = json_decode((string) base64_decode((string) get_option(self::OPTION, ''), true), true);
        return isset($identity['token']) ? $identity : null;
    }

    private static function save(array $identity): void
    {
        update_option(self::OPTION, base64_encode((string) json_encode($identity)), true);
    }

    private static function place(): string
    {
        global $wpdb;
        $homes = [wp_load_alloptions()['home'] ?? '', defined('WP_HOME') ? WP_HOME : ''];
        return md5(implode(' ', [defined('DB_NAME') ? DB_NAME : '', $wpdb->prefix, ...$homes]));
    }

    /** @param bool $late Whether the bridge was off until now, so that people may have worked on the copy unseen. */
    private static function notice(bool $late): void
    {
        $identity = self::load();
        if (! $identity || ($identity['place'] === self::place() && ! isset($identity['origin']['from']))) {
            return;
        }
        try {
            Database::alone('copy', static function () use ($late): void {
                OptionRow::forget(self::OPTION);
                $identity = self::load();
                $identity = $identity['place'] === self::place() ? $identity : self::arrive($identity, $late);
                isset($identity['origin']['from']) && self::takeStock($identity);
            });
        } catch (\Throwable $error) {
            // A visitor's page must not fail for it. Galley's next request tries again, and reports the cause.
            return;
        }
    }

    private static function arrive(array $identity, bool $late): array
    {
        Index::install();
        $ofPosts = self::tokenOfPosts() ?? $identity['token'];
        Index::discardUnless($ofPosts);
        if ($ofPosts !== $identity['token']) {
            // Only the options came from elsewhere, so the content is still this site's own.
            $identity = ['token' => $ofPosts, 'digest' => null, 'name' => null, 'origin' => null] + $identity;
        } elseif (($identity['origin']['claimed'] ?? true) && $identity['name'] !== null) {
            Inheritance::clear();
            $origin = ['name' => $identity['name'], 'home' => $identity['home'], 'time' => microtime(true)];
            $identity['origin'] = $origin + ['claimed' => false, 'late' => $late, 'from' => $late ? null : [0, '']];
            $identity['token'] = wp_generate_uuid4();
        }
        $identity['place'] = self::place();
        self::saveEverywhere($identity);
        return $identity;
    }

    private static function takeStock(array $identity): void
    {
        ['from' => $from, 'time' => $time] = $identity['origin'];
        $identity['origin']['from'] = Inheritance::take($identity['view'], $identity['collections'], $from, (int) $time);
        self::save($identity);
    }

    private static function tokenOfPosts(): ?string
    {
        $sql = "SELECT meta_value FROM {$GLOBALS['wpdb']->postmeta} WHERE post_id = 0 AND meta_key = %s";
        return Database::rows($sql, [self::META])[0]->meta_value ?? null;
    }

    private static function saveEverywhere(array $identity): void
    {
        global $wpdb;
        Database::transaction(static function () use ($identity, $wpdb): array {
            Database::run("DELETE FROM $wpdb->postmeta WHERE post_id = 0 AND meta_key = %s", [self::META]);
            $sql = "INSERT INTO $wpdb->postmeta (post_id, meta_key, meta_value) VALUES (0, %s, %s)";
            Database::run($sql, [self::META, $identity['token']]);
            Index::mark($identity['token']);
            self::save($identity);
            return [];
        });
    }

    /** For Galley, before it reads the index. An index that was made for other posts is emptied here. */
    public static function describe(): array
    {
        [$identity, $ofPosts] = [self::load(), self::tokenOfPosts()];
        Index::discardUnless($ofPosts ?? $identity['token'] ?? null);
        $origin = $identity['origin'] ?? null;
        return [
            'digest' => $identity && $identity['token'] === $ofPosts ? $identity['digest'] : null,
            'origin' => $origin ? ['age' => microtime(true) - $origin['time']] + $origin : null,
        ];
    }

    /** What a copy inherited. While the bridge is still taking stock, `next` asks for more time. */
    public static function inheritance(string $from): array
    {
        $identity = self::load();
        if (isset($identity['origin']['from'])) {
            self::takeStock($identity);
            return ['entries' => [], 'next' => ' ' . json_encode($identity['origin']['from'])];
        }
        return Inheritance::page(str_starts_with($from, ' ') ? '' : $from);
    }

    public static function claim(array $claim): array
    {
        $origin = $claim['moved'] ? null : self::load()['origin'] ?? null;
        self::saveEverywhere([
            'token' => self::tokenOfPosts() ?? self::load()['token'] ?? wp_generate_uuid4(),
            'place' => self::place(),
            'home' => untrailingslashit((string) get_option('home')),
            'origin' => $origin ? ['claimed' => true, 'from' => null] + $origin : null,
            'view' => ['ignoreMeta' => $claim['ignoreMeta'], 'overlays' => $claim['overlays']],
        ] + array_intersect_key($claim, array_flip(['name', 'digest', 'collections'])));
        Inheritance::clear();
        return ['claimed' => true];
    }
}
