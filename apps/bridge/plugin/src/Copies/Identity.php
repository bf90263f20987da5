<?php

declare(strict_types=1);

namespace Galley\Bridge\Copies;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Sync\Index;

/**
 * Which site this database belongs to. A copy is noticed on its first request at a new place.
 *
 * A copy may take some tables and leave others, so the record lies with the posts, as meta of no post, and the index is
 * marked with its token. An option repeats it, which spares visitors a query and outlasts a clean-up of orphaned meta.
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
    private static function decode(?string $stored): ?array
    {
        $identity = json_decode((string) base64_decode("$stored", true), true);
        return isset($identity['token']) ? $identity : null;
    }

    private static function ofPosts(): ?array
    {
        $sql = "SELECT meta_value FROM {$GLOBALS['wpdb']->postmeta} WHERE post_id = 0 AND meta_key = %s";
        return self::decode(Database::rows($sql, [self::META])[0]->meta_value ?? null);
    }

    private static function load(): ?array
    {
        return self::ofPosts() ?? self::decode(OptionRow::raw(self::OPTION));
    }

    private static function save(array $identity): void
    {
        global $wpdb;
        $stored = base64_encode((string) json_encode($identity));
        Database::transaction(static function () use ($identity, $stored, $wpdb): array {
            Database::run("DELETE FROM $wpdb->postmeta WHERE post_id = 0 AND meta_key = %s", [self::META]);
            Database::run("INSERT INTO $wpdb->postmeta (post_id, meta_key, meta_value) VALUES (0, %s, %s)", [self::META, $stored]);
            Index::mark($identity['token']);
            OptionRow::forget(self::OPTION);
            return [update_option(self::OPTION, $stored, true)];
        });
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
        try {
            $isVisit = wp_using_themes() && ($_SERVER['REQUEST_METHOD'] ?? '') === 'GET';
            $identity = $isVisit ? self::decode(wp_load_alloptions()[self::OPTION] ?? null) : self::load();
            if ($identity && ($identity['place'] !== self::place() || isset($identity['origin']['from']))) {
                Database::inTurn('identity', $isVisit ? 0 : 5, static fn () => self::settleIn($late));
            }
        } catch (\Throwable $error) {
            // No page must fail for it. Galley's next request tries again, and reports the cause.
            return;
        }
    }

    private static function settleIn(bool $late): void
    {
        $identity = self::load();
        Index::install();
        Index::discardUnless($identity['token']);
        if ($identity['place'] !== self::place() && ($identity['origin']['claimed'] ?? true)) {
            Inheritance::clear();
            $origin = ['name' => $identity['name'], 'home' => $identity['home'], 'time' => microtime(true)];
            $identity['origin'] = $origin + ['claimed' => false, 'late' => $late, 'from' => $late ? null : [0, '']];
            $identity['token'] = wp_generate_uuid4();
        }
        $identity['place'] = self::place();
        self::save($identity);
        if (isset($identity['origin']['from'])) {
            ['from' => $from, 'time' => $time] = $identity['origin'];
            $identity['origin']['from'] = Inheritance::take($identity['view'], $identity['collections'], $from, (int) $time);
            self::save($identity);
        }
    }

    /** For Galley, before it reads the index. An index that was made for other posts is emptied here. */
    public static function describe(): array
    {
        self::inTurn(static fn () => Index::discardUnless(self::load()['token'] ?? null));
        $origin = self::load()['origin'] ?? null;
        return [
            'digest' => self::ofPosts()['digest'] ?? null,
            'origin' => $origin ? ['age' => microtime(true) - $origin['time']] + $origin : null,
        ];
    }

    /** What a copy inherited. While the bridge is still taking stock, `next` asks for more time. */
    public static function inheritance(string $from): array
    {
        $unfinished = self::load()['origin']['from'] ?? null;
        if ($unfinished !== null) {
            self::inTurn(static fn () => self::settleIn(false));
            return ['entries' => [], 'next' => ' ' . json_encode($unfinished)];
        }
        return Inheritance::page(str_starts_with($from, ' ') ? '' : $from);
    }

    public static function claim(array $claim): array
    {
        self::inTurn(static function () use ($claim): void {
            $identity = self::load();
            $origin = $claim['moved'] ? null : $identity['origin'] ?? null;
            self::save([
                'token' => $identity['token'] ?? wp_generate_uuid4(),
                'place' => self::place(),
                'home' => untrailingslashit((string) get_option('home')),
                'origin' => $origin ? ['claimed' => true, 'from' => null] + $origin : null,
                'view' => ['ignoreMeta' => $claim['ignoreMeta'], 'overlays' => $claim['overlays']],
            ] + array_intersect_key($claim, array_flip(['name', 'digest', 'collections'])));
            Inheritance::clear();
        });
        return ['claimed' => true];
    }

    private static function inTurn(callable $work): void
    {
        if (! Database::inTurn('identity', 15, $work)) {
            throw new Refusal('busy', 'The bridge is taking stock of a copied database.');
        }
    }
}
