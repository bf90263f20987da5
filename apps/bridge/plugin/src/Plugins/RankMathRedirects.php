<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Stores\NumberedRows;

/** Rank Math's redirects, with the table in which it remembers which of them an address or a post has. */
final class RankMathRedirects extends NumberedRows
{
    private const CACHE = 'rank_math_redirections_cache';

    /** @return array[] Each with a `pattern` and a `comparison`. */
    private static function sourcesOf(array $row): array
    {
        $isSource = fn ($source) => is_array($source) && is_string($source['pattern'] ?? null);
        return array_values(array_filter(Serialized::asArray($row['sources'] ?? null), $isSource));
    }

    protected function titleOf(array $row): array
    {
        return array_column(self::sourcesOf($row), 'pattern');
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $id = parent::put($type, $id, $rows);
        self::renewCache((int) $id, self::sourcesOf($rows['columns']));
        return $id;
    }

    public function remove(string $type, string $id): void
    {
        parent::remove($type, $id);
        self::renewCache((int) $id, []);
    }

    private static function renewCache(int $id, array $sources): void
    {
        if (! Database::hasTable(self::CACHE)) {
            return;
        }
        $cache = $GLOBALS['wpdb']->prefix . self::CACHE;
        // Rows with no object are earlier matches, which this redirect may now beat.
        Database::run("DELETE FROM $cache WHERE redirection_id = %d OR object_id = 0", [$id]);
        foreach ($sources as $source) {
            $post = ($source['comparison'] ?? '') === 'exact' ? url_to_postid(home_url($source['pattern'])) : 0;
            // The post's editor shows its redirect through this row.
            if ($post) {
                $columns = 'from_url, redirection_id, object_id, object_type, is_redirected';
                Database::run("INSERT INTO $cache ($columns) VALUES (%s, %d, %d, 'post', 1)", [$source['pattern'], $id, $post]);
            }
        }
    }
}
