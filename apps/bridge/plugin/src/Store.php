<?php

declare(strict_types=1);

namespace Galley\Bridge;

/** One kind of object. IDs are strings here, since an option's ID is its name. */
interface Store
{
    /**
     * Up to $limit objects after the ID $after, each with `id`, `fingerprint` and what is needed to name it.
     *
     * @param array $collection `type`, and for options `names`.
     */
    public function page(array $collection, string $after, int $limit): array;

    /** Null where there is no such object, or it is in the trash. Within a transaction, it also locks the object. */
    public function fingerprint(string $type, string $id): ?string;

    /** @return array<string, array> Rows by ID, for those that exist. */
    public function read(string $type, array $ids): array;

    /** @return string The object's ID. */
    public function put(string $type, ?string $id, array $rows): string;

    public function remove(string $type, string $id): void;
}
