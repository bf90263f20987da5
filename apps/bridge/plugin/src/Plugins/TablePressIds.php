<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Profiles\Overlay;

/** The ID in `[table id=1]` is not the post's. It exists only in an option, which maps such IDs to posts. */
final class TablePressIds implements Overlay
{
    public const POST_TYPE = 'tablepress_table';
    private const OPTION = 'tablepress_tables';
    /** A table that comes back from the trash takes the ID that it had. */
    private const FORMER_ID = '_galley_former_table_id';

    private static function index(): array
    {
        return (array) json_decode((string) OptionRow::raw(self::OPTION), true) + ['last_id' => 0, 'table_post' => []];
    }

    private static function save(array $index): void
    {
        uksort($index['table_post'], fn ($one, $other) => strnatcasecmp("$one", "$other"));
        OptionRow::store(self::OPTION, (string) json_encode($index, JSON_FORCE_OBJECT));
    }

    /** Gives a table an ID unless it has one, and returns it. */
    public static function enter(int $post): string
    {
        OptionRow::lock(self::OPTION);
        $index = self::index();
        $id = array_search($post, $index['table_post']);
        if ($id !== false) {
            return "$id";
        }
        $id = get_post_meta($post, self::FORMER_ID, true);
        while ($id === '' || isset($index['table_post'][$id])) {
            $id = ++$index['last_id'];
        }
        $index['table_post'][$id] = $post;
        self::save($index);
        return "$id";
    }

    public static function withdraw(int $post): string
    {
        OptionRow::lock(self::OPTION);
        $index = self::index();
        $id = (string) array_search($post, $index['table_post']);
        update_post_meta($post, self::FORMER_ID, $id);
        unset($index['table_post'][$id]);
        self::save($index);
        return $id;
    }

    public function field(): string
    {
        return 'publicId';
    }

    public function values(string $owner, string $type, array $ids): array
    {
        $byPost = $type === self::POST_TYPE ? array_map('strval', array_flip(self::index()['table_post'])) : [];
        return array_intersect_key($byPost, array_flip($ids));
    }

    public function check(string $owner, $value): void
    {
    }

    /** Without a name, a table keeps its number, or gets a new one in place of a name. */
    public function set(string $owner, string $type, int $id, $value): void
    {
        if ($type !== self::POST_TYPE || ($value === null && ctype_digit(self::enter($id)))) {
            return;
        }
        if (isset(self::index()['table_post'][$value ?? ''])) {
            throw new Refusal('id_taken', "Another table on this site has the ID $value.");
        }
        self::withdraw($id);
        update_post_meta($id, self::FORMER_ID, $value ?? '');
        self::enter($id);
    }
}
