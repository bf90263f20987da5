<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

/** Rewinds a post's index row when a save replaces a field that Galley changed after the saver's copy was made. */
final class StaleSaves
{
    /** @param string[] $holders Where the save may come from. The first that has a copy counts. */
    public static function saved(int $id, array $fields, array $holders): void
    {
        $post = $holders && $id > 0 ? get_post($id) : null;
        if (! $post || $post->post_type === 'revision') {
            return;
        }
        $subject = OpenCopies::subjectOf($post);
        [$holder, $missed] = self::firstCopy($holders, $subject);
        $overwritten = array_intersect_key($missed, array_flip($fields));
        if ($overwritten) {
            Rewinds::restore($id, min($overwritten));
            // The post and the copy agree on these again, so the holder's next save is an edit of this one.
            OpenCopies::setMissed($holder, $subject, array_diff_key($missed, $overwritten));
        }
    }

    /** An autosave misses the same changes as the copy that it was made from. */
    public static function autosaved(int $id, int $parent, array $holders): void
    {
        $subject = OpenCopies::subjectOf(get_post($parent));
        OpenCopies::renew(Holder::autosave($id), [$subject], self::firstCopy($holders, $subject)[1]);
    }

    /** Only an autosave counts as stale. Restoring any other revision is a deliberate edit. */
    public static function restored(int $id, int $revision): void
    {
        $missed = OpenCopies::missedBy(Holder::autosave($revision), OpenCopies::subjectOf(get_post($id))) ?? [];
        $overwritten = array_intersect_key($missed, array_flip(Autosaves::FIELDS));
        if ($overwritten) {
            Rewinds::restore($id, min($overwritten));
        }
    }

    /** @return array{string, array<string, int>} The first holder that has a copy, and the fields that the copy missed. */
    private static function firstCopy(array $holders, string $subject): array
    {
        foreach ($holders as $holder) {
            $missed = OpenCopies::missedBy($holder, $subject);
            if ($missed !== null) {
                return [$holder, $missed];
            }
        }
        return ['', []];
    }
}
