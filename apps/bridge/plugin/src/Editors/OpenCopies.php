<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

use Galley\Bridge\Database\Database;

/**
 * The table of the copies of posts that editors have loaded. A row has these columns:
 *
 * - `holder`: who has the copy. See Holder.
 * - `subject`: which post it is a copy of.
 * - `missed`: the fields that Galley has changed since it was loaded, each with the ID of the first rewind saved for it.
 * - `last_rewind`: the ID of the rewind for Galley's latest write, or 0 if there was none.
 */
final class OpenCopies
{
    public const LIFETIME = 30 * DAY_IN_SECONDS;
    public const TEMPLATES = ['wp_template' => 'templates', 'wp_template_part' => 'template-parts'];

    private static bool $installed = false;

    private static function table(): string
    {
        return $GLOBALS['wpdb']->prefix . 'galley_copies';
    }

    /** Do not call this inside a transaction, since CREATE TABLE commits it. */
    public static function install(): void
    {
        if (! self::$installed && ! Database::hasTable('galley_copies')) {
            Rewinds::install();
            Database::run('CREATE TABLE IF NOT EXISTS ' . self::table() . ' (
                holder varchar(64) NOT NULL,
                subject varchar(32) NOT NULL,
                opened_at bigint NOT NULL,
                last_rewind bigint NOT NULL,
                missed longtext NOT NULL,
                PRIMARY KEY (holder, subject),
                KEY subject (subject),
                KEY opened_at (opened_at)
            )');
        }
        self::$installed = true;
    }

    /** A template is identified by its slug, since an editor can open a theme's template before it has a post. */
    public static function subject(string $type, int $id, string $slug): string
    {
        return isset(self::TEMPLATES[$type]) ? md5("$type $slug") : "$id";
    }

    public static function subjectOf(\WP_Post $post): string
    {
        return self::subject($post->post_type, (int) $post->ID, $post->post_name);
    }

    /** Records that the holder has just loaded these posts. */
    public static function renew(string $holder, array $subjects, array $missed = []): void
    {
        self::insert('REPLACE', $holder, $subjects, $missed);
    }

    /** Like renew(), but keeps the copies that the holder already has. */
    public static function add(string $holder, array $subjects): void
    {
        self::insert('INSERT IGNORE', $holder, $subjects, []);
    }

    private static function insert(string $verb, string $holder, array $subjects, array $missed): void
    {
        self::install();
        foreach (array_chunk($subjects, 100) as $some) {
            $values = array_map(fn ($subject) => [$holder, $subject, time(), json_encode($missed)], $some);
            $tuples = implode(',', array_fill(0, count($some), '(%s, %s, %d, 0, %s)'));
            $columns = 'holder, subject, opened_at, last_rewind, missed';
            Database::run("$verb INTO " . self::table() . " ($columns) VALUES $tuples", array_merge(...$values));
        }
    }

    public static function expire(): void
    {
        self::install();
        Database::run('DELETE FROM ' . self::table() . ' WHERE opened_at < %d', [time() - self::LIFETIME]);
        Rewinds::expire(time() - self::LIFETIME);
    }

    /** @return object[] */
    private static function where(string $condition, array $values): array
    {
        self::install();
        $sql = 'SELECT holder, last_rewind, missed FROM ' . self::table() . " WHERE opened_at >= %d AND $condition";
        return Database::rows($sql, [time() - self::LIFETIME, ...$values]);
    }

    public static function existFor(string $subject): bool
    {
        return (bool) self::where('subject = %s LIMIT 1', [$subject]);
    }

    /** @return ?array<string, int> Null if the holder has no copy. */
    public static function missedBy(string $holder, string $subject): ?array
    {
        $copy = self::where('holder = %s AND subject = %s', [$holder, $subject])[0] ?? null;
        return $copy ? json_decode($copy->missed, true) : null;
    }

    /** @return int[] For each of the holder's copies that is out of date, the rewind of the latest write. */
    public static function latestRewinds(string $holder): array
    {
        return array_map('intval', array_column(self::where('holder = %s AND last_rewind > 0', [$holder]), 'last_rewind'));
    }

    /** Records, for every copy of the post, that Galley has changed these fields. */
    public static function markOutdated(string $subject, array $fields, int $rewind): void
    {
        foreach (self::where('subject = %s', [$subject]) as $copy) {
            $missed = json_decode($copy->missed, true) + array_fill_keys($fields, $rewind);
            $sql = 'UPDATE ' . self::table() . ' SET last_rewind = %d, missed = %s WHERE holder = %s AND subject = %s';
            Database::run($sql, [$rewind, json_encode($missed), $copy->holder, $subject]);
        }
    }

    public static function setMissed(string $holder, string $subject, array $missed): void
    {
        $sql = 'UPDATE ' . self::table() . ' SET missed = %s WHERE holder = %s AND subject = %s';
        Database::run($sql, [json_encode($missed), $holder, $subject]);
    }
}
