<?php

declare(strict_types=1);

namespace Galley\Bridge\Media;

use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Http\Staging;

/** Moves an attachment's original into uploads/. It adds a number to the name if another file, or its sizes, use that name. */
final class FilePlacement
{
    /**
     * @param array $before The attachment's present file, from Originals::describe().
     * @return string The path under uploads/.
     */
    public static function place(int $id, array $before, array $file): string
    {
        $blob = $file['blob'] ?? null;
        $stem = Uploads::stem($file['path']);
        $extension = substr($file['path'], strlen($stem));
        $numbered = '/^' . preg_quote($stem, '/') . '(-\d+)?' . preg_quote($extension, '/') . '$/';
        // Content on this site links to the name that the file already has.
        if (preg_match($numbered, $before['path'])) {
            if ($blob === null || $blob === ($before['blob'] ?? null)) {
                return $before['path'];
            }
            if (! Originals::isShared($id)) {
                return self::store($before['path'], $blob, $before);
            }
        }
        for ($number = 0;; $number++) {
            $path = $number ? "$stem-$number$extension" : $file['path'];
            if (self::holdsSameFile($id, $path, $blob)) {
                if ($blob !== null) {
                    Staging::discard($blob);
                }
                return $path;
            }
            if (! file_exists(Uploads::dir() . "/$path") && ! self::sizesAt($path)) {
                return $blob === null ? $path : self::store($path, $blob, $before);
            }
        }
    }

    private static function holdsSameFile(int $id, string $path, ?string $blob): bool
    {
        $file = Uploads::existing($path);
        if (! $file) {
            return false;
        }
        if ($blob === null) {
            return ! Originals::usedByOthers($id, array_merge([$path], self::sizesAt($path)));
        }
        $sizes = array_values(preg_grep('/-\d+x\d+\.\w+$/', self::sizesAt($path)));
        return Uploads::blobId($file) === $blob && ! Originals::usedByOthers($id, $sizes);
    }

    /** @return string[] Existing files with the names that WordPress would give this one's sizes. */
    private static function sizesAt(string $path): array
    {
        $name = wp_basename($path);
        $folder = substr($path, 0, -strlen($name));
        $extension = preg_quote(substr($name, strlen(Uploads::stem($name))), '/');
        $endings = "-(\d+x\d+|scaled|rotated)$extension";
        if ($extension === '\.pdf') {
            $endings .= '|-pdf(-\d+x\d+)?\.jpg';
        }
        $names = @scandir(Uploads::dir() . "/$folder", SCANDIR_SORT_NONE) ?: [];
        $sizes = preg_grep('/^' . preg_quote(Uploads::stem($name), '/') . "($endings)$/", $names);
        return array_values(array_map(fn ($size) => $folder . $size, $sizes));
    }

    /** Writes the staged upload to $path, or a copy of the file $before if that has the same content. */
    public static function store(string $path, string $blob, array $before): string
    {
        $target = Uploads::dir() . "/$path";
        if (! wp_mkdir_p(dirname($target))) {
            $isWritten = false;
        } elseif ($blob === ($before['blob'] ?? null)) {
            $isWritten = @copy(Uploads::dir() . "/{$before['path']}", $target);
        } else {
            $isWritten = @rename(Staging::verifiedFile($blob), $target);
        }
        if (! $isWritten) {
            throw new Refusal('uploads_unwritable', "PHP could not write $path under uploads/.");
        }
        @chmod($target, fileperms(dirname($target)) & 0666);
        Staging::discard($blob);
        return $path;
    }
}
