<?php

declare(strict_types=1);

namespace Galley\Bridge\Copies;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Sync\Index;

/**
 * Records which site this database belongs to, so that a copy is noticed on its first request at a new location.
 *
 * A copy may take some tables and leave others. The record is therefore stored with the posts, as post meta with the
 * post ID 0, and the index is marked with the record's token. An autoloaded option repeats the record, which spares
 * visitors a query and survives a clean-up of orphaned meta.
 *
 * In a copy, the record's `origin` describes the site that it came from: `claimed` says whether Galley has adopted the
 * copy, `late` whether the bridge was inactive when it was made, `database` where it was noticed, and `from` where the scan
 * for inherited edits resumes.
 */
final class Identity
{
    private const OPTION = 'galley_identity';
    private const META = '_galley_identity';

    public static function watch(string $pluginFile): void
    {
        add_action('wp_loaded', static fn () => self::detectCopy(false), PHP_INT_MAX);
        register_activation_hook($pluginFile, static fn () => self::detectCopy(true));
    }

    /** The record is stored as base64, so that a search and replace of addresses cannot change it. */
    private static function decode(?string $stored): ?array
    {
        $identity = json_decode((string) base64_decode("$stored", true), true);
        return isset($identity['token']) ? $identity : null;
    }

    private static function loadFromPostMeta(): ?array
    {
        $sql = "SELECT meta_value FROM {$GLOBALS['wpdb']->postmeta} WHERE post_id = 0 AND meta_key = %s";
        return self::decode(Database::rows($sql, [self::META])[0]->meta_value ?? null);
    }

    private static function load(): ?array
    {
        return self::loadFromPostMeta() ?? self::decode(OptionRow::raw(self::OPTION));
    }

    private static function save(array $identity): void
    {
        global $wpdb;
        $stored = base64_encode((string) json_encode($identity));
        Database::transaction(static function () use ($identity, $stored, $wpdb): array {
            Database::run("DELETE FROM $wpdb->postmeta WHERE post_id = 0 AND meta_key = %s", [self::META]);
            Database::run("INSERT INTO $wpdb->postmeta (post_id, meta_key, meta_value) VALUES (0, %s, %s)", [self::META, $stored]);
            Index::setOwner($identity['token']);
            OptionRow::clearCache(self::OPTION);
            return [update_option(self::OPTION, $stored, true)];
        });
    }

    /** A hash of the database's name, the table prefix and the home address. A copy differs in at least one. */
    private static function location(): string
    {
        global $wpdb;
        $homes = [wp_load_alloptions()['home'] ?? '', defined('WP_HOME') ? WP_HOME : ''];
        return md5(implode(' ', [defined('DB_NAME') ? DB_NAME : '', $wpdb->prefix, ...$homes]));
    }

    private static function database(): string
    {
        return md5((defined('DB_NAME') ? DB_NAME : '') . ' ' . $GLOBALS['wpdb']->prefix);
    }

    /** Tells this database from its copies, for a record that must not count in them. */
    public static function mark(): array
    {
        return ['place' => self::location(), 'token' => self::load()['token'] ?? null];
    }

    /** The token also gives away a copy that was copied back. A site has none until Galley has claimed it. */
    public static function isThisDatabase(array $mark): bool
    {
        $now = self::mark();
        return $mark['place'] === $now['place'] && in_array($mark['token'], [null, $now['token']], true);
    }

    /** @param bool $late Whether the bridge was off until now, so that people may have worked on the copy unseen. */
    private static function detectCopy(bool $late): void
    {
        try {
            $isVisit = wp_using_themes() && ($_SERVER['REQUEST_METHOD'] ?? '') === 'GET';
            $identity = $isVisit ? self::decode(wp_load_alloptions()[self::OPTION] ?? null) : self::load();
            if ($identity && ($identity['place'] !== self::location() || isset($identity['origin']['from']))) {
                Database::withLock('identity', $isVisit ? 0 : 5, static fn () => self::setUpCopy($late));
            }
        } catch (\Throwable $error) {
            // This must not break a page. Galley's next request tries again, and reports the cause.
            return;
        }
    }

    /** Gives a new copy its own token, and starts or continues the scan for the edits that it inherited. */
    private static function setUpCopy(bool $late): void
    {
        $identity = self::load();
        Index::install();
        $hadOtherIndex = Index::clearUnlessOwnedBy($identity['token']);
        // A new copy often gets its address a moment after its tables. That is not a second copy.
        $isSameCopy = ! ($identity['origin']['claimed'] ?? true) && ! $hadOtherIndex
            && ($identity['origin']['database'] ?? '') === self::database();
        if ($identity['place'] !== self::location() && ! $isSameCopy) {
            InheritedEdits::clear();
            $origin = ['name' => $identity['name'], 'home' => $identity['home'], 'time' => microtime(true)];
            $origin['database'] = self::database();
            $identity['origin'] = $origin + ['claimed' => false, 'late' => $late, 'from' => $late ? null : InheritedEdits::START];
            $identity['token'] = wp_generate_uuid4();
        }
        $identity['place'] = self::location();
        self::save($identity);
        if (isset($identity['origin']['from'])) {
            ['from' => $from, 'time' => $time] = $identity['origin'];
            $identity['origin']['from'] = InheritedEdits::scan($identity['view'], $identity['collections'], $from, (int) $time);
            self::save($identity);
        }
    }

    /** Galley asks for this before it reads the index, so an index that belongs to another site is emptied here. */
    public static function describe(): array
    {
        self::withLock(static fn () => Index::clearUnlessOwnedBy(self::load()['token'] ?? null));
        $origin = self::load()['origin'] ?? null;
        return [
            'digest' => self::loadFromPostMeta()['digest'] ?? null,
            'origin' => $origin ? ['age' => microtime(true) - $origin['time']] + $origin : null,
        ];
    }

    /** A page of inherited edits. While the scan is unfinished, the page is empty and `next` starts with a space. */
    public static function inheritance(string $from): array
    {
        $unfinished = self::load()['origin']['from'] ?? null;
        if ($unfinished !== null) {
            self::withLock(static fn () => self::setUpCopy(false));
            return ['entries' => [], 'next' => ' ' . json_encode($unfinished)];
        }
        return InheritedEdits::page(str_starts_with($from, ' ') ? '' : $from);
    }

    /** Records that Galley manages this database as the named site. A site that only `moved` is not a copy. */
    public static function claim(array $claim): array
    {
        self::withLock(static function () use ($claim): void {
            $identity = self::load();
            $origin = $claim['moved'] ? null : ($identity['origin'] ?? null);
            self::save([
                'token' => $identity['token'] ?? wp_generate_uuid4(),
                'place' => self::location(),
                'home' => untrailingslashit((string) get_option('home')),
                'origin' => $origin ? ['claimed' => true, 'from' => null] + $origin : null,
                'view' => array_intersect_key($claim, array_flip(['ignoreMeta', 'overlays', 'tables'])),
            ] + array_intersect_key($claim, array_flip(['name', 'digest', 'collections'])));
            InheritedEdits::clear();
        });
        return ['claimed' => true];
    }

    private static function withLock(callable $work): void
    {
        if (! Database::withLock('identity', 15, $work)) {
            throw new Refusal('busy', 'The bridge is taking stock of a copied database.');
        }
    }
}
