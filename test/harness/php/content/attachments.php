<?php

declare(strict_types=1);

/** Puts a file at exactly this path under uploads/ and adds it to the media library, with sizes if it is an image. */
function make_file(string $path, string $bytes, array $fields = []): int
{
    $uploads = wp_get_upload_dir();
    $file = "{$uploads['basedir']}/$path";
    if (!wp_mkdir_p(dirname($file)) || file_put_contents($file, $bytes) === false) {
        throw new RuntimeException("Cannot write $file");
    }

    $id = make_post($fields + [
        'post_type' => 'attachment',
        'post_status' => 'inherit',
        'post_title' => pathinfo($path, PATHINFO_FILENAME),
        'post_mime_type' => wp_check_filetype($path)['type'] ?: 'application/octet-stream',
        'guid' => "{$uploads['baseurl']}/$path",
        'file' => $file,
    ]);
    wp_update_attachment_metadata($id, wp_generate_attachment_metadata($id, $file));
    return $id;
}
