<?php

declare(strict_types=1);

namespace Galley\Bridge\Profiles;

/** A field of posts or terms that a plugin keeps in a place of its own. `$owner` is "post" or "term". */
interface Overlay
{
    public function field(): string;

    /** @return array By ID, for the objects that have a value. */
    public function values(string $owner, string $type, array $ids): array;

    /**
     * Throws what set() would, and changes nothing.
     *
     * @param string|array|null $value
     */
    public function check(string $owner, $value): void;

    /** @param string|array|null $value */
    public function set(string $owner, string $type, int $id, $value): void;
}
