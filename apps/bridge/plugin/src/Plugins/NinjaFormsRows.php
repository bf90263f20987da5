<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Stores\NumberedRows;

/** Forms, fields and actions. Writing any of them outdates the cached copy of its form. */
final class NinjaFormsRows extends NumberedRows
{
    public function put(string $type, ?string $id, array $rows): string
    {
        if ($id !== null) {
            $this->dropCacheOf($id);
        }
        $id = parent::put($type, $id, $rows);
        $this->dropCacheOf($id);
        return $id;
    }

    public function remove(string $type, string $id): void
    {
        $this->dropCacheOf($id);
        parent::remove($type, $id);
    }

    private function dropCacheOf(string $id): void
    {
        foreach ($this->table->where('id', [$id]) as $row) {
            NinjaFormsCache::drop((int) ($row['parent_id'] ?? $row['id']));
        }
    }
}
