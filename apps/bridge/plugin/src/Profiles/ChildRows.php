<?php

declare(strict_types=1);

namespace Galley\Bridge\Profiles;

use Galley\Bridge\Guards\Allowances;

/** The rows of one table that belong to rows of another, such as the fields of a form. */
final class ChildRows
{
    public Table $table;
    public string $parent;
    private ?string $id;
    private ?string $key;
    /** @var string[] Patterns of the keys whose rows stay on the site. */
    private array $except;

    public function __construct(array $shape)
    {
        $this->table = new Table($shape);
        [$this->parent, $this->id, $this->key] = [$shape['parent'], $shape['id'] ?? null, $shape['key'] ?? null];
        $this->except = $shape['except'] ?? [];
    }

    private function travels(array $row): bool
    {
        return $this->key === null || ! Allowances::fitsAny($this->except, $row[$this->key] ?? '');
    }

    /** @return array<int, array[]> Whole rows by parent, in the order that is the same on every site. */
    public function of(array $parents): array
    {
        $rows = array_filter($this->table->where($this->parent, $parents, $this->id), [$this, 'travels']);
        $placeOf = fn ($at) => [
            $this->key === null ? '' : "key {$rows[$at][$this->key]}",
            $this->id === null ? serialize($this->table->cells($rows[$at])) : $at,
        ];
        $order = array_keys($rows);
        usort($order, fn ($one, $other) => $placeOf($one) <=> $placeOf($other));
        $found = [];
        foreach ($order as $at) {
            $found[(int) $rows[$at][$this->parent]][] = $rows[$at];
        }
        return $found;
    }

    /** Present rows keep their numbers and their local columns where they can, since entries may refer to them. */
    public function replace(int $parent, array $wanted): void
    {
        $wanted = array_map([$this->table, 'cells'], array_filter($wanted, [$this, 'travels']));
        $present = $this->of([$parent])[$parent] ?? [];
        if (array_map([$this->table, 'cells'], $present) === array_values($wanted)) {
            return;
        }
        $groups = array_fill_keys(array_map([$this, 'groupOf'], array_merge($present, $wanted)), [[], []]);
        foreach ([$present, $wanted] as $side => $rows) {
            foreach ($rows as $row) {
                $groups[$this->groupOf($row)][$side][] = $row;
            }
        }
        foreach ($groups as [$had, $wants]) {
            if ($this->id === null) {
                $this->rewrite($parent, $had, $wants);
            } else {
                $this->reuse($parent, $had, $wants);
            }
        }
    }

    private function groupOf(array $row): string
    {
        return $this->key === null ? '' : 'key ' . ($row[$this->key] ?? '');
    }

    /** Rows with no numbers cannot be told apart, so those of one key are made anew. */
    private function rewrite(int $parent, array $present, array $wanted): void
    {
        if ($present) {
            $ofKey = $this->key === null ? [] : [$this->key => $present[0][$this->key]];
            $this->table->delete([$this->parent => $parent] + $ofKey);
        }
        foreach ($wanted as $at => $cells) {
            $this->table->insert($cells + [$this->parent => $parent] + ($present[$at] ?? []));
        }
    }

    /** Numbers give the order, so a new row can only come last. Where rows only go, the others keep their numbers. */
    private function reuse(int $parent, array $present, array $wanted): void
    {
        $spare = count($present) - count($wanted);
        foreach ($wanted as $cells) {
            $ahead = array_search($cells, array_map([$this->table, 'cells'], array_slice($present, 0, max(0, $spare) + 1)), true);
            foreach (array_splice($present, 0, (int) $ahead) as $gone) {
                $this->table->delete([$this->id => $gone[$this->id]]);
                $spare--;
            }
            $row = array_shift($present);
            if ($row === null) {
                $this->table->insert($cells + [$this->parent => $parent]);
            } else {
                $this->table->update($cells, [$this->id => $row[$this->id]]);
            }
        }
        foreach ($present as $gone) {
            $this->table->delete([$this->id => $gone[$this->id]]);
        }
    }
}
