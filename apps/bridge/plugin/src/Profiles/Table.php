<?php

declare(strict_types=1);

namespace Galley\Bridge\Profiles;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Allowances;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;

/** One table of a plugin, which the site has allowed. Only names of its own columns reach SQL. */
final class Table
{
    public string $name;
    /** With the site's prefix. */
    public string $sql;
    /** @var string[] */
    private array $columns;
    /** @var string[] The columns that travel. */
    private array $carried;
    /** @var string[] The columns of the type BIT, which would take the text "0" for the bits of that character. */
    private array $bits;

    /** @param array $shape A table or a child table, as a profile declares it. */
    public function __construct(array $shape)
    {
        $this->name = (string) $shape['name'];
        Allowances::refuseTable($this->name);
        if (! Database::hasTable($this->name)) {
            throw new Refusal('unknown_table', "This site has no table $this->name.");
        }
        $this->sql = $GLOBALS['wpdb']->prefix . $this->name;
        $types = array_column(Database::rows("SHOW COLUMNS FROM $this->sql"), 'Type', 'Field');
        $this->columns = preg_grep('/^\w+$/D', array_map('strval', array_keys($types)));
        $this->bits = array_values(array_intersect($this->columns, array_keys(preg_grep('/^bit\b/i', $types))));
        $numbers = array_filter([$shape['id'] ?? null, $shape['parent'] ?? null]);
        array_map([$this, 'column'], array_merge($numbers, $shape['title'] ?? [], array_filter([$shape['key'] ?? null])));
        $this->carried = array_values(array_diff($this->columns, $numbers, $shape['local'] ?? []));
    }

    /** The name, ready for SQL. */
    public function column(string $name): string
    {
        if (! in_array($name, $this->columns, true)) {
            throw new Refusal('unknown_column', "The table $this->name has no column $name on this site.");
        }
        return "`$name`";
    }

    /** @return array[] Whole rows, each by column. */
    public function where(string $column, array $ids, ?string $order = null): array
    {
        // Some drivers give bits as bytes. Of two columns with one name, a row has the later.
        $selected = implode(', ', ['*', ...array_map(fn ($bit) => "`$bit` + 0 AS `$bit`", $this->bits)]);
        $sql = "SELECT $selected FROM $this->sql WHERE {$this->column($column)} IN (" . Database::idList($ids) . ')';
        $rows = $ids ? Database::rows($order === null ? $sql : "$sql ORDER BY {$this->column($order)}") : [];
        $asText = fn ($value) => $value === null ? null : "$value";
        return array_map(fn ($row) => array_map($asText, get_object_vars($row)), $rows);
    }

    /** The cells of a row that travel, in a fixed order. */
    public function cells(array $row): array
    {
        $cells = array_intersect_key($row, array_flip($this->carried));
        ksort($cells, SORT_STRING);
        return $cells;
    }

    /** Versions of a plugin differ in their columns, and a value with no column would be lost without a word. */
    public function refuseUnwritable(array $cells): void
    {
        foreach ($cells as $column => $raw) {
            $this->column("$column");
            Serialized::refuseUnsafe($raw, "The column $column");
        }
    }

    /** Without formats, WordPress would take any column named like one of its own, such as `parent`, for an integer. */
    private function formatsOf(array $cells): array
    {
        return array_map(fn ($column) => in_array("$column", $this->bits, true) ? '%d' : '%s', array_keys($cells));
    }

    public function insert(array $row): int
    {
        global $wpdb;
        Database::check($wpdb->insert($this->sql, $row, $this->formatsOf($row)) !== false);
        return (int) $wpdb->insert_id;
    }

    public function update(array $cells, array $where): void
    {
        Database::check(! $cells || $GLOBALS['wpdb']->update($this->sql, $cells, $where, $this->formatsOf($cells), '%s') !== false);
    }

    public function delete(array $where): void
    {
        Database::check($GLOBALS['wpdb']->delete($this->sql, $where, '%s') !== false);
    }
}
