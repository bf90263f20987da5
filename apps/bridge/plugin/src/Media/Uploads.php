<?php

declare(strict_types=1);

namespace Galley\Bridge\Media;

use Galley\Bridge\Http\Budget;
use Galley\Bridge\Http\Refusal;

/** Paths under uploads/. Nothing outside that folder is read or written. */
final class Uploads
{
    private const LARGEST_HASHED = 100 * MB_IN_BYTES;
    private const SCRIPT = '/\.(ph(p\d*|ps|t|tml|ar)|cgi|pl|py|shtml|aspx?|jsp)(\.|$)/i';

    private static bool $isHashing = true;

    public static function dir(): string
    {
        return untrailingslashit(wp_get_upload_dir()['basedir']);
    }

    public static function url(): string
    {
        return untrailingslashit(wp_get_upload_dir()['baseurl']);
    }

    private static function staysInside(string $path): bool
    {
        return preg_match('#(^|/)(\.|/|$)|[\\\\:\x00-\x1f]#', $path) === 0;
    }

    /** The full path, if there is such a file. */
    public static function existing(string $path): ?string
    {
        return self::staysInside($path) && is_file(self::dir() . "/$path") ? self::dir() . "/$path" : null;
    }

    /** A value that changes when the file does, and costs no read of the file. */
    public static function stamp(string $path): string
    {
        clearstatcache();
        $file = self::existing($path);
        return "$path " . ($file ? filesize($file) . ' ' . filemtime($file) : '');
    }

    /** The file's `size`, and its `blob` ID unless it is too large to hash. Empty if there is no such file. */
    public static function measure(string $path): array
    {
        clearstatcache();
        $file = self::existing($path);
        if (! $file) {
            return [];
        }
        $measured = ['size' => filesize($file)];
        if (self::$isHashing && $measured['size'] <= self::LARGEST_HASHED) {
            $measured['blob'] = self::blobId($file);
        }
        return $measured;
    }

    public static function blobAt(string $path): ?string
    {
        return self::measure($path)['blob'] ?? null;
    }

    /** Runs $read with measure() giving no blob IDs, since one request has no time to hash a whole library. */
    public static function withoutHashing(callable $read): array
    {
        self::$isHashing = false;
        try {
            return $read();
        } finally {
            self::$isHashing = true;
        }
    }

    public static function refuseUnwritable(string $path): void
    {
        $folder = dirname(self::dir() . "/$path");
        while (! file_exists($folder) && dirname($folder) !== $folder) {
            $folder = dirname($folder);
        }
        if (! is_dir($folder) || ! wp_is_writable($folder)) {
            throw new Refusal('uploads_unwritable', "PHP could not write $path under uploads/.");
        }
    }

    public static function chunk(string $path, int $offset, int $length): array
    {
        $file = self::existing($path);
        $bytes = $file ? @file_get_contents($file, false, null, $offset, min($length, Budget::REPLY_BYTES)) : false;
        if ($bytes === false) {
            throw new Refusal('file_unreadable', 'Its file is missing, or PHP may not read it.');
        }
        return ['data' => base64_encode($bytes), 'size' => filesize($file)];
    }

    public static function isHarmless(string $path): bool
    {
        return self::staysInside($path) && ! preg_match(self::SCRIPT, basename($path));
    }

    public static function refuseUnsafe(string $path): void
    {
        if (! self::staysInside($path)) {
            throw new Refusal('unsafe_path', "The path $path is not a plain path under uploads/.");
        }
        if (! wp_check_filetype($path)['type'] || ! self::isHarmless($path)) {
            throw new Refusal('file_type', "WordPress does not accept a file named $path.");
        }
    }

    /** The path without its extension. */
    public static function stem(string $path): string
    {
        return (string) preg_replace('#\.[^./]*$#', '', $path);
    }

    /** The ID that Git gives a file's bytes. */
    public static function blobId(string $file): string
    {
        clearstatcache(true, $file);
        $hash = hash_init('sha1');
        hash_update($hash, 'blob ' . filesize($file) . "\0");
        if (! @hash_update_file($hash, $file)) {
            throw new Refusal('file_unreadable', 'PHP may not read ' . basename($file) . '.');
        }
        return hash_final($hash);
    }
}
