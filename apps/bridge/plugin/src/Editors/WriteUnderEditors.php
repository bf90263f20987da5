<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

use Galley\Bridge\Stores\Store;

/** Wraps Galley's write to a post that may be open in an editor: marks the copies outdated, and keeps the autosaves. */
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
        $autosaves = Autosaves::restorable($id);
        // The edit lock and the autosaves may date from before the bridge was installed, and so have no row yet.
        $holders = [Holder::ofEditLock($id), ...array_map([Holder::class, 'autosave'], $autosaves)];
        foreach (array_filter($holders) as $holder) {
            OpenCopies::add($holder, [$subject]);
        }
        if (! OpenCopies::existFor($subject)) {
            return $change();
        }

        $before = PostFields::read($store, $type, $id);
        $written = (int) $change();
        $fields = PostFields::differing($before, PostFields::read($store, $type, $written));
        if ($fields) {
            OpenCopies::markOutdated($subject, $fields, Rewinds::save($written, $write['key']));
        }
        Autosaves::keepRestorable($written, $autosaves);
        return "$written";
    }
}
