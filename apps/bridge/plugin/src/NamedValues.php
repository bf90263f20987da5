<?php

declare(strict_types=1);

namespace Galley\Bridge;

/** A store of a few small objects that go by their names. */
abstract class NamedValues implements Store
{
    /** @return string[] */
    abstract protected function names(array $collection): array;

    public function page(array $collection, string $after, int $limit): array
    {
        $names = array_filter($this->names($collection), fn ($name) => strcmp($name, $after) > 0);
        sort($names, SORT_STRING);
        $objects = [];
        foreach ($this->read($collection['type'], array_slice($names, 0, $limit)) as $name => $rows) {
            $objects[] = ['id' => "$name", 'fingerprint' => md5(serialize($rows)), 'slug' => "$name"];
        }
        return $objects;
    }

    public function fingerprint(string $type, string $id): ?string
    {
        $rows = $this->read($type, [$id])[$id] ?? null;
        return $rows ? md5(serialize($rows)) : null;
    }
}
