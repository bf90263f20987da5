<?php

declare(strict_types=1);

namespace Galley\Bridge\Database;

use Galley\Bridge\Http\Refusal;

/** Queries that throw when they fail, so that an error is never taken for an empty table. */
final class Database
{
    /** MariaDB turns an IN list of 1,000 or more values into a temporary table, and may then scan a whole table. */
    private const IDS_AT_ONCE = 900;

    public static function isSqlite(): bool
    {
        return stripos(get_class($GLOBALS['wpdb']), 'sqlite') !== false
            || (defined('DB_ENGINE') && DB_ENGINE === 'sqlite');
    }

    public static function run(string $sql, array $values = []): void
    {
        global $wpdb;
        $suppressed = $wpdb->suppress_errors();
        $result = $wpdb->query($values ? $wpdb->prepare($sql, $values) : $sql);
        $wpdb->suppress_errors($suppressed);
        self::check($result !== false && ! $wpdb->last_error);
    }

    public static function check(bool $succeeded): void
    {
        if (! $succeeded) {
            $cause = $GLOBALS['wpdb']->last_error ?: 'no reason was given';
            throw new Refusal('database_error', "The site's database failed: $cause");
        }
    }

    /** @return object[] */
    public static function rows(string $sql, array $values = []): array
    {
        self::run($sql, $values);
        return $GLOBALS['wpdb']->last_result ?: [];
    }

    public static function idList(array $ids): string
    {
        return implode(',', array_map('intval', $ids ?: [0]));
    }

    /** Calls $find with a portion of the IDs at a time, and merges its results, which are keyed by ID. */
    public static function inPortions(array $ids, callable $find): array
    {
        return array_replace([], ...array_map($find, array_chunk($ids, self::IDS_AT_ONCE)));
    }

    public static function placeholders(array $values): string
    {
        return implode(',', array_fill(0, count($values), '%s'));
    }

    /**
     * For each value of $owner, a digest of $columns in the rows that $from selects. MySQL computes it in place;
     * SQLite lacks the functions, and runs in this process anyway.
     *
     * @return array<int, string>
     */
    public static function digests(string $owner, string $columns, string $from, array $values = []): array
    {
        if (! self::isSqlite()) {
            $digest = "SUM(CAST(CONV(LEFT(MD5(CONCAT_WS(CHAR(31), $columns)), 15), 16, 10) AS UNSIGNED))";
            $rows = self::rows("SELECT $owner AS owner, $digest AS digest FROM $from GROUP BY $owner", $values);
            return array_column($rows, 'digest', 'owner');
        }
        $digests = [];
        foreach (self::rows("SELECT $owner AS owner, $columns FROM $from", $values) as $row) {
            $digests[$row->owner] = ($digests[$row->owner] ?? str_repeat("\0", 16)) ^ md5(serialize($row), true);
        }
        return array_map('bin2hex', $digests);
    }

    /** Blocks other writers of these rows until the transaction ends. */
    public static function lock(string $table, string $column, int $id): void
    {
        if (! self::isSqlite()) {
            self::run("SELECT $column FROM $table WHERE $column = $id FOR UPDATE");
        }
    }

    /** Runs $work while holding the task's lock. Returns false, without running it, if the lock was not free in time. */
    public static function withLock(string $task, int $seconds, callable $work): bool
    {
        global $wpdb;
        $lock = "'galley_" . md5("$task $wpdb->dbname $wpdb->prefix") . "'";
        if (! self::isSqlite() && $wpdb->get_var("SELECT GET_LOCK($lock, $seconds)") === '0') {
            return false;
        }
        try {
            $work();
            return true;
        } finally {
            if (! self::isSqlite()) {
                $wpdb->query("SELECT RELEASE_LOCK($lock)");
            }
        }
    }

    /** Whether a rollback undoes everything. It does not in MyISAM tables. */
    public static function canRollBack(): bool
    {
        global $wpdb;
        $tables = [$wpdb->posts, $wpdb->postmeta, $wpdb->terms, $wpdb->comments, "{$wpdb->prefix}galley_index"];
        $sql = "SELECT 1 FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE() AND ENGINE = 'InnoDB' AND TABLE_NAME IN (";
        return ! self::isSqlite() && count(self::rows($sql . self::placeholders($tables) . ')', $tables)) === count($tables);
    }

    /** @param string $name Without the site's prefix. */
    public static function hasTable(string $name): bool
    {
        global $wpdb;
        $suppressed = $wpdb->suppress_errors();
        $exists = preg_match('/^\w+$/D', $name)
            && $wpdb->query("SELECT 1 FROM $wpdb->prefix$name LIMIT 1") !== false && ! $wpdb->last_error;
        $wpdb->suppress_errors($suppressed);
        return $exists;
    }

    /** Drops the values for which the table has no column, since versions of a plugin differ in their columns. */
    public static function onlyColumnsOf(string $table, array $row): array
    {
        return array_intersect_key($row, array_flip(array_column(self::rows("SHOW COLUMNS FROM $table"), 'Field')));
    }

    public static function transaction(callable $work): array
    {
        self::run('START TRANSACTION');
        try {
            $result = $work();
            self::run('COMMIT');
            return $result;
        } catch (\Throwable $error) {
            $GLOBALS['wpdb']->query('ROLLBACK');
            wp_cache_flush();
            throw $error;
        }
    }
}
