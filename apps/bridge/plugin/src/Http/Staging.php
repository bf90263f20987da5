<?php

declare(strict_types=1);

namespace Galley\Bridge\Http;

use Galley\Bridge\Media\Uploads;

/** Holds a file, or a request too large for the host, while it arrives in chunks. Each is known by its Git blob ID. */
final class Staging
{
    private const LARGEST = 128 * MB_IN_BYTES;

    /** Under uploads/, since that is the one folder that all servers of a site share. */
    private static function dir(): string
    {
        return Uploads::dir() . '/.galley-staging';
    }

    private static function file(string $blob): string
    {
        return self::dir() . '/' . wp_hash($blob) . '.part';
    }

    public static function append(string $blob, int $offset, string $data, string $md5): array
    {
        $bytes = (string) base64_decode($data, true);
        if (md5($bytes) !== $md5 || $offset < 0 || $offset > self::LARGEST) {
            throw new Refusal('damaged_chunk', 'A part of the file was damaged on the way.');
        }
        if ($offset === 0) {
            self::deleteAbandoned();
        }
        $handle = wp_mkdir_p(self::dir()) ? @fopen(self::file($blob), 'cb') : false;
        if (! $handle || fseek($handle, $offset) !== 0 || @fwrite($handle, $bytes) !== strlen($bytes)) {
            throw new Refusal('uploads_unwritable', 'PHP could not write under uploads/. The disk may be full.');
        }
        fclose($handle);
        return ['received' => $offset + strlen($bytes)];
    }

    /** The full path of a file that arrived whole. */
    public static function verifiedFile(string $blob): string
    {
        if (! is_file(self::file($blob)) || Uploads::blobId(self::file($blob)) !== $blob) {
            self::discard($blob);
            throw new Refusal('damaged_file', 'The file did not arrive whole.');
        }
        return self::file($blob);
    }

    public static function takeJson(string $blob): array
    {
        $body = json_decode((string) file_get_contents(self::verifiedFile($blob)), true, 512, JSON_THROW_ON_ERROR);
        self::discard($blob);
        return $body;
    }

    public static function discard(string $blob): void
    {
        if (is_file(self::file($blob))) {
            unlink(self::file($blob));
        }
        if (is_dir(self::dir())) {
            // This fails, as it should, while the folder holds another upload.
            @rmdir(self::dir());
        }
    }

    private static function deleteAbandoned(): void
    {
        if (! is_dir(self::dir())) {
            return;
        }
        foreach (preg_grep('/\.part$/', scandir(self::dir())) as $name) {
            $file = self::dir() . "/$name";
            if (filemtime($file) < time() - DAY_IN_SECONDS) {
                unlink($file);
            }
        }
    }
}
