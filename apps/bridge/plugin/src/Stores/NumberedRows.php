<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Profiles\ChildRows;
use Galley\Bridge\Profiles\Table;

/** The rows of a table that a profile declares, each with its child rows. */
class NumberedRows implements Store
{
    private const READ_AT_ONCE = 100;

    protected Table $table;
    private string $id;
    /** @var string[] */
    private array $title;
    /** @var ChildRows[] */
    private array $children;
    /** The column that holds the number of the row that each belongs to, and that row's store. */
    private ?string $ownerColumn;
    private ?self $owners;

    public function __construct(array $shape, ?self $owners = null)
    {
        [$this->ownerColumn, $this->owners] = [$shape['belongsTo']['column'] ?? null, $owners];
        $this->table = new Table($shape);
        [$this->id, $this->title] = [$shape['id'], $shape['title']];
        $this->children = array_map(fn ($child) => new ChildRows($child), $shape['children'] ?? []);
    }

    public function page(array $collection, string $after, int $limit): array
    {
        $id = $this->table->column($this->id);
        $rows = Database::rows("SELECT $id AS id FROM {$this->table->sql} WHERE $id > %d ORDER BY $id LIMIT $limit", [(int) $after]);
        $objects = [];
        foreach (array_chunk(array_column($rows, 'id'), self::READ_AT_ONCE) as $ids) {
            foreach ($this->whole($ids) as $number => $whole) {
                $objects[] = ['id' => "$number", 'fingerprint' => md5(serialize($whole)), 'slug' => $whole['name']];
            }
        }
        return $objects;
    }

    public function fingerprints(string $type, array $ids): array
    {
        return array_map(fn ($whole) => md5(serialize($whole)), $this->whole($ids));
    }

    public function lock(string $type, string $id): void
    {
        Database::lock($this->table->sql, $this->table->column($this->id), (int) $id);
        foreach ($this->children as $child) {
            Database::lock($child->table->sql, $child->table->column($child->parent), (int) $id);
        }
    }

    /** The cells of a whole row that travel. */
    protected function cellsOf(array $row): array
    {
        return $this->table->cells($row);
    }

    /** The parts of a whole row's title. */
    protected function titleOf(array $row): array
    {
        return array_map(fn ($column) => $row[$column], $this->title);
    }

    /** @return array<int, string> For whole rows by number: the title of each, after that of the row that it belongs to. */
    private function namesOf(array $rows): array
    {
        $owners = $this->owners ? $this->owners->namesByNumber(array_column($rows, $this->ownerColumn)) : [];
        return array_map(function (array $row) use ($owners): string {
            $owner = $owners[$row[$this->ownerColumn ?? ''] ?? ''] ?? '';
            return mb_substr(trim(implode(' ', [$owner, ...$this->titleOf($row)])), 0, 500);
        }, $rows);
    }

    private function namesByNumber(array $ids): array
    {
        return $this->namesOf(array_column($this->table->where($this->id, $ids), null, $this->id));
    }

    /** @return array<int, array> */
    private function whole(array $ids): array
    {
        $rows = array_column($this->table->where($this->id, $ids, $this->id), null, $this->id);
        $found = [];
        foreach ($this->namesOf($rows) as $id => $name) {
            $found[$id] = ['name' => $name, 'columns' => $this->cellsOf($rows[$id])];
        }
        foreach ($this->children as $child) {
            foreach ($child->of(array_keys($found)) as $parent => $rows) {
                $found[$parent]['childRows'][$child->table->name] = array_map([$child->table, 'cells'], $rows);
            }
        }
        return $found;
    }

    public function read(string $type, array $ids): array
    {
        return array_map(function (array $whole): array {
            $isSafe = true;
            array_walk_recursive($whole, function (?string $raw) use (&$isSafe): void {
                $isSafe = $isSafe && Serialized::isSafe($raw);
            });
            return $isSafe ? $whole + ['childRows' => []] : ['unreadable' => 'a column holds a PHP object'];
        }, $this->whole($ids));
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        $this->table->refuseUnwritable($rows['columns'] ?? []);
        foreach ($this->children as $child) {
            array_map([$child->table, 'refuseUnwritable'], $rows['childRows'][$child->table->name] ?? []);
        }
    }

    /** A row that comes back takes its former number, so that what visitors sent through it is its own again. */
    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        $cells = $this->table->cells($rows['columns']);
        if ($id !== null && $this->table->where($this->id, [$id])) {
            $this->table->update($cells, [$this->id => $id]);
        } else {
            $inserted = $this->table->insert($id === null ? $cells : [$this->id => $id] + $cells);
            $id ??= "$inserted";
        }
        foreach ($this->children as $child) {
            $child->replace((int) $id, $rows['childRows'][$child->table->name] ?? []);
        }
        return $id;
    }

    public function remove(string $type, string $id): void
    {
        foreach ($this->children as $child) {
            $child->replace((int) $id, []);
        }
        $this->table->delete([$this->id => $id]);
    }
}
