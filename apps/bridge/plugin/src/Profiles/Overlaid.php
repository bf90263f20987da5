<?php

declare(strict_types=1);

namespace Galley\Bridge\Profiles;

use Galley\Bridge\Stores\Store;

/** A store of posts or terms whose objects also have an overlay's field. */
final class Overlaid implements Store
{
    private Store $store;
    private Overlay $overlay;
    private string $owner;

    public function __construct(Store $store, Overlay $overlay, string $owner)
    {
        [$this->store, $this->overlay, $this->owner] = [$store, $overlay, $owner];
    }

    private function values(string $type, array $ids): array
    {
        return $ids ? $this->overlay->values($this->owner, $type, $ids) : [];
    }

    /** @param string|array|null $value */
    private static function mix(string $fingerprint, $value): string
    {
        return $value === null ? $fingerprint : md5($fingerprint . serialize($value));
    }

    public function page(array $collection, string $after, int $limit): array
    {
        $objects = $this->store->page($collection, $after, $limit);
        $values = $this->values($collection['type'], array_column($objects, 'id'));
        return array_map(fn ($object) => array_filter([
            'fingerprint' => self::mix($object['fingerprint'], $values[$object['id']] ?? null),
            $this->overlay->field() => $values[$object['id']] ?? null,
        ]) + $object, $objects);
    }

    public function fingerprints(string $type, array $ids): array
    {
        [$fingerprints, $values] = [$this->store->fingerprints($type, $ids), $this->values($type, $ids)];
        foreach ($fingerprints as $id => $fingerprint) {
            $fingerprints[$id] = self::mix($fingerprint, $values[$id] ?? null);
        }
        return $fingerprints;
    }

    public function lock(string $type, string $id): void
    {
        $this->store->lock($type, $id);
    }

    public function read(string $type, array $ids): array
    {
        $found = $this->store->read($type, $ids);
        foreach ($this->values($type, array_keys($found)) as $id => $value) {
            $found[$id][$this->overlay->field()] = $value;
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        $this->store->check($type, $id, $rows);
        $this->overlay->check($this->owner, $rows[$this->overlay->field()] ?? null);
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $id = $this->store->put($type, $id, $rows);
        $wanted = $rows[$this->overlay->field()] ?? null;
        if ($wanted !== ($this->values($type, [$id])[$id] ?? null)) {
            $this->overlay->set($this->owner, $type, (int) $id, $wanted);
        }
        return $id;
    }

    public function remove(string $type, string $id): void
    {
        $this->store->remove($type, $id);
    }
}
