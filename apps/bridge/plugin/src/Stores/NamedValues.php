<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Guards\Serialized;

/** A store of objects small enough to be read whole, so that a fingerprint is simply a hash of the rows. */
abstract class NamedValues implements Store
{
    /** @return string[] The IDs that may have an object. */
    abstract protected function names(array $collection): array;

    /** The fields of a listing from which Galley makes the object's key. Null leaves the object out of the listing. */
    protected function listingFields(string $name, array $rows, array $collection): ?array
    {
        return ['slug' => $name];
    }

    protected function fingerprintOf(array $rows): string
    {
        return md5(serialize($rows));
    }

    public function page(array $collection, string $after, int $limit): array
    {
        $names = array_filter(array_map('strval', $this->names($collection)), fn ($name) => strcmp($name, $after) > 0);
        sort($names, SORT_STRING);
        $objects = [];
        foreach (array_chunk(array_unique($names), 500) as $portion) {
            $found = $this->read($collection['type'], $portion);
            foreach ($portion as $name) {
                $heading = isset($found[$name]) ? $this->listingFields($name, $found[$name], $collection) : null;
                if ($heading) {
                    $objects[] = ['id' => $name, 'fingerprint' => $this->fingerprintOf($found[$name])] + $heading;
                }
                if (count($objects) === $limit) {
                    return $objects;
                }
            }
        }
        return $objects;
    }

    public function fingerprints(string $type, array $ids): array
    {
        return array_map(fn ($rows) => $this->fingerprintOf($rows), $this->read($type, $ids));
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
    }

    /** The rows, unless a value among them holds a PHP object. */
    protected static function unlessUnsafe(array $rows, ?string ...$raws): array
    {
        $unsafe = array_filter($raws, fn ($raw) => ! Serialized::isSafe($raw));
        return $unsafe ? ['unreadable' => 'it holds a PHP object', 'digest' => md5(implode($raws))] : $rows;
    }
}
