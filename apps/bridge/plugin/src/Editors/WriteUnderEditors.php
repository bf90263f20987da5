<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

use Galley\Bridge\Stores\Store;

/** Galley's write to a post, for those who have it open: their copies become outdated, and their autosaves stay. */
final class WriteUnderEditors
{
    /** @param callable(): string $change Makes the write, leaves the index alone, and returns the post's ID. */
    public static function run(Store $store, int $id, array $write, callable $change): string
    {
        $type = $write['type'];
        if ($id === 0 && ! isset(OpenCopies::TEMPLATES[$type])) {
            return $change();
        }
        $subject = OpenCopies::subject($type, $id, $write['rows']['slug'] ?? get_post_field('post_name', $id, 'raw'));
        $autosaves = Autosaves::waiting($id);
        // These may date from before the bridge was installed.
        foreach (array_filter([Holder::locking($id), ...array_map([Holder::class, 'autosave'], $autosaves)]) as $holder) {
            OpenCopies::add($holder, [$subject]);
        }
        if (! OpenCopies::areHeld($subject)) {
            return $change();
        }

        $before = PostFields::read($store, $type, $id);
        $written = (int) $change();
        $fields = PostFields::differing($before, PostFields::read($store, $type, $written));
        $fields && OpenCopies::outdate($subject, $fields, Rewinds::keep($written, $write['key']));
        Autosaves::keepWaiting($written, $autosaves);
        return "$written";
    }
}
