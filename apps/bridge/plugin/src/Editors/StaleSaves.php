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
        [$holder, $missed] = self::copyAmong($holders, $subject);
        $undone = array_intersect_key($missed, array_flip($fields));
        if ($undone) {
            Rewinds::rewind($id, min($undone));
            // The post and the copy agree on these again, so the holder's next save is an edit of this one.
            OpenCopies::setMissed($holder, $subject, array_diff_key($missed, $undone));
        }
    }

    /** An autosave lacks whatever the copy that it was made from lacks. */
    public static function autosaved(int $id, int $parent, array $holders): void
    {
        $subject = OpenCopies::subjectOf(get_post($parent));
        OpenCopies::renew(Holder::autosave($id), [$subject], self::copyAmong($holders, $subject)[1]);
    }

    /** To restore any other revision is to choose the old wording, and that is an edit. */
    public static function restored(int $id, int $revision): void
    {
        $missed = OpenCopies::missedBy(Holder::autosave($revision), OpenCopies::subjectOf(get_post($id))) ?? [];
        $undone = array_intersect_key($missed, array_flip(Autosaves::FIELDS));
        $undone && Rewinds::rewind($id, min($undone));
    }

    /** @return array{string, array<string, int>} */
    private static function copyAmong(array $holders, string $subject): array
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
