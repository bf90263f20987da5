<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

/**
 * Reads and writes one kind of object, such as posts or options. An object's `rows` are its raw data as the protocol
 * carries it. IDs are strings here, since an option's ID is its name.
 */
interface Store
{
    /**
     * Up to $limit objects after the ID $after, each with `id`, `fingerprint` and what is needed to name it.
     *
     * @param array $collection `type`, and `names`: of options, or of the types whose comments or groups are wanted.
     */
    public function page(array $collection, string $after, int $limit): array;

    /** @return array<string, string> By ID, for the objects that exist and are not in the trash. */
    public function fingerprints(string $type, array $ids): array;

    /** Blocks other writers of the object until the transaction ends. */
    public function lock(string $type, string $id): void;

    /** @return array<string, array> Rows by ID, for those that exist. */
    public function read(string $type, array $ids): array;

    /** Throws what put() would throw for these rows, or what remove() would if $rows is null. It changes nothing. */
    public function check(string $type, ?string $id, ?array $rows): void;

    /** @return string The object's ID. */
    public function put(string $type, ?string $id, array $rows): string;

    public function remove(string $type, string $id): void;
}
