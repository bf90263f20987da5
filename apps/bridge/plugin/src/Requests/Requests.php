<?php

declare(strict_types=1);

namespace Galley\Bridge\Requests;

use Galley\Bridge\Database\Database;

/**
 * The table of requests to send posts to the live site. It has a row for each post of a request, with these columns:
 *
 * - `request_id`: random, and the same in Galley's release, so that a request which is collected twice ships once.
 * - `fingerprint`: the post's, when it was sent.
 * - `may_ship`: whether the user needed no approval then.
 * - `state`: `sent` until Galley reports, and then the release's.
 * - `message`: the user's name for the release, as JSON, so that the table's character set does not matter.
 * - `notes`: JSON with the `reason` and the `details` of Galley's last report.
 */
final class Requests
{
    public const OPEN = ['sent', 'requested', 'scheduled', 'waiting'];
    public const STOPPED = ['failed', 'cancelled', 'rolled_back'];

    private const KEPT_FOR = 30 * DAY_IN_SECONDS;

    public static function table(): string
    {
        return $GLOBALS['wpdb']->prefix . 'galley_requests';
    }

    public static function install(): void
    {
        if (Database::hasTable('galley_requests')) {
            return;
        }
        Database::run('CREATE TABLE IF NOT EXISTS ' . self::table() . ' (
            id bigint NOT NULL AUTO_INCREMENT,
            owner varchar(36) NOT NULL,
            request_id varchar(36) NOT NULL,
            post_id bigint NOT NULL,
            fingerprint varchar(32) NOT NULL,
            user_id bigint NOT NULL,
            may_ship tinyint NOT NULL,
            sent_at bigint NOT NULL,
            state varchar(20) NOT NULL,
            message longtext NOT NULL,
            notes longtext NOT NULL,
            PRIMARY KEY (id),
            KEY post_id (post_id),
            KEY state (state)
        )');
    }

    /**
     * Stores a request of the current user's. One statement does it, so that Galley never collects a part.
     *
     * @param array<int, string> $fingerprints By post ID.
     */
    public static function add(Destination $destination, array $fingerprints, bool $mayShip, string $message): void
    {
        // Not wp_generate_uuid4(): it draws on mt_rand(), which a plugin may have seeded.
        $request = bin2hex(random_bytes(16));
        $shared = [$destination->owner, $request, get_current_user_id(), (int) $mayShip, time(), json_encode($message)];
        $values = [];
        foreach ($fingerprints as $id => $fingerprint) {
            array_push($values, ...[...$shared, $id, $fingerprint]);
        }
        $tuples = implode(',', array_fill(0, count($fingerprints), "('sent', '', %s, %s, %d, %d, %d, %s, %d, %s)"));
        $columns = 'state, notes, owner, request_id, user_id, may_ship, sent_at, message, post_id, fingerprint';
        Database::run('INSERT INTO ' . self::table() . " ($columns) VALUES $tuples", $values);
    }

    /** @return object[] Oldest first. */
    private static function where(Destination $destination, string $condition, array $values = []): array
    {
        $sql = 'SELECT * FROM ' . self::table() . " WHERE owner = %s AND $condition ORDER BY id";
        return Database::rows($sql, [$destination->owner, ...$values]);
    }

    /** @return object[] */
    public static function inStates(Destination $destination, array $states): array
    {
        return self::where($destination, 'state IN (' . Database::placeholders($states) . ')', $states);
    }

    /** @return array<int, object> By post ID, the row of the last request that had the post. */
    public static function latestOf(Destination $destination, array $ids): array
    {
        $find = fn ($some) => array_column(self::where($destination, 'post_id IN (' . Database::idList($some) . ')'), null, 'post_id');
        return Database::inPortions($ids, $find);
    }

    /** A row that has ended stays as it is, so a report that arrives twice or late changes nothing. */
    public static function update(Destination $destination, array $report): void
    {
        $notes = json_encode(['reason' => $report['reason'] ?? null, 'details' => $report['details'] ?? []]);
        $sql = 'UPDATE ' . self::table() . ' SET state = %s, notes = %s WHERE owner = %s AND request_id = %s'
            . ' AND state IN (' . Database::placeholders(self::OPEN) . ')'
            . (isset($report['posts']) ? ' AND post_id IN (' . Database::idList($report['posts']) . ')' : '');
        Database::run($sql, [$report['state'], $notes, $destination->owner, $report['id'], ...self::OPEN]);
    }

    /** Forgets the requests that ended long ago, and the failures of posts that have gone live in another way since. */
    public static function tidy(Destination $destination): void
    {
        $sql = 'DELETE FROM ' . self::table() . ' WHERE sent_at < %d AND state NOT IN (' . Database::placeholders(self::OPEN) . ')';
        Database::run($sql, [time() - self::KEPT_FOR, ...self::OPEN]);
        $ids = array_unique(array_column(self::inStates($destination, self::STOPPED), 'post_id'));
        [$live, $fingerprints] = [LivePosts::of($destination, $ids), $destination->fingerprints($ids)];
        $mended = array_filter($ids, fn ($id) => LivePosts::matches($live[$id] ?? null, $fingerprints[$id]));
        $sql = 'DELETE FROM ' . self::table() . ' WHERE post_id IN (' . Database::idList($mended) . ') AND state IN (';
        Database::run($sql . Database::placeholders(self::STOPPED) . ')', self::STOPPED);
    }
}
