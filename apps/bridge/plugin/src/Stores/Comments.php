<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Database\Meta;
use Galley\Bridge\Http\Refusal;

/** Approved and pending comments. Spam stays where it is. */
final class Comments implements Store
{
    public const NOT_TRASHED = "comment_approved IN ('0', '1')";

    private const COLUMNS = [
        'post' => 'comment_post_ID',
        'parent' => 'comment_parent',
        'author' => 'user_id',
        'karma' => 'comment_karma',
        'name' => 'comment_author',
        'url' => 'comment_author_url',
        'email' => 'comment_author_email',
        'ip' => 'comment_author_IP',
        'agent' => 'comment_agent',
        'date' => 'comment_date',
        'dateGmt' => 'comment_date_gmt',
        'approved' => 'comment_approved',
        'type' => 'comment_type',
        'content' => 'comment_content',
    ];
    private const INTEGERS = ['post', 'parent', 'author', 'karma'];

    private Meta $meta;

    public function __construct(Meta $meta)
    {
        $this->meta = $meta;
    }

    public function page(array $collection, string $after, int $limit): array
    {
        global $wpdb;
        $types = $collection['names'] ?: [''];
        $rows = Database::rows("SELECT comment_ID, comment_post_ID, comment_parent, comment_author, comment_date
            FROM $wpdb->comments JOIN $wpdb->posts ON ID = comment_post_ID
            WHERE comment_ID > %d AND " . self::NOT_TRASHED . ' AND ' . Posts::NOT_TRASHED . '
            AND post_type IN (' . Database::placeholders($types) . ")
            ORDER BY comment_ID LIMIT $limit", [(int) $after, ...$types]);
        $ids = array_column($rows, 'comment_ID');
        $fingerprints = Database::inPortions($ids, fn ($some) => $this->fingerprints($collection['type'], $some));
        return array_map(fn ($row) => [
            'id' => (string) $row->comment_ID,
            'fingerprint' => $fingerprints[$row->comment_ID] ?? '',
            'slug' => $row->comment_author,
            'date' => $row->comment_date,
            'owner' => ['post', (int) $row->comment_post_ID],
        ] + array_filter(['parent' => (int) $row->comment_parent]), $rows);
    }

    private static function selection(array $ids): string
    {
        return $GLOBALS['wpdb']->comments . ' WHERE comment_ID IN (' . Database::idList($ids) . ') AND ' . self::NOT_TRASHED;
    }

    public function fingerprints(string $type, array $ids): array
    {
        $digests = $ids ? Database::digests('comment_ID', implode(', ', self::COLUMNS), self::selection($ids)) : [];
        $meta = $digests ? $this->meta->digests('comment', $ids) : [];
        foreach ($digests as $id => $digest) {
            $digests[$id] = md5("$digest " . ($meta[$id] ?? ''));
        }
        return $digests;
    }

    public function lock(string $type, string $id): void
    {
        global $wpdb;
        Database::lock($wpdb->comments, 'comment_ID', (int) $id);
        Database::lock($wpdb->commentmeta, 'comment_id', (int) $id);
        clean_comment_cache((int) $id);
    }

    public function read(string $type, array $ids): array
    {
        $meta = $this->meta->read('comment', $ids);
        $comments = [];
        foreach (Database::rows('SELECT comment_ID, ' . implode(', ', self::COLUMNS) . ' FROM ' . self::selection($ids)) as $row) {
            $comment = ['approved' => (string) $row->comment_approved === '1', 'type' => $row->comment_type ?: 'comment'];
            foreach (self::COLUMNS as $field => $column) {
                $comment[$field] ??= in_array($field, self::INTEGERS, true) ? (int) $row->$column : (string) $row->$column;
            }
            $comments[$row->comment_ID] = $comment + $meta[$row->comment_ID];
        }
        return $comments;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        if ($rows !== null && (! $rows['post'] || in_array(get_post_status($rows['post']), [false, 'trash', 'auto-draft'], true))) {
            throw new Refusal('missing_post', 'Its post is not on this site.');
        }
        Meta::refuseUnwritable($rows['meta'] ?? []);
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        global $wpdb;
        $rows['approved'] = $rows['approved'] ? '1' : '0';
        $columns = [];
        foreach (array_intersect_key(self::COLUMNS, $rows) as $field => $column) {
            $columns[$column] = $rows[$field];
        }
        $before = $id === null ? null : get_comment((int) $id);
        if ($before) {
            if ($before->comment_approved === 'trash') {
                wp_untrash_comment($before);
            }
            Refusal::onError(wp_update_comment(wp_slash(['comment_ID' => (int) $id] + $columns), true));
        }
        $saved = $before ? (int) $id : wp_insert_comment(wp_slash($columns));
        // WordPress's filters rewrite a comment's links and its GMT date, so the exact values are written again.
        Database::check($saved && $wpdb->update($wpdb->comments, $columns, ['comment_ID' => $saved]) !== false);
        clean_comment_cache($saved);
        $this->meta->replace('comment', $saved, $rows['meta']);
        return (string) $saved;
    }

    public function remove(string $type, string $id): void
    {
        if (! wp_trash_comment((int) $id)) {
            throw new Refusal('wordpress_refused', 'WordPress did not move it to the trash.');
        }
    }
}
