<?php

declare(strict_types=1);

namespace Galley\Bridge\Media;

use Galley\Bridge\Http\Budget;

/** Makes the sizes that this site registers, and any further size that content links to. */
final class ImageSizes
{
    private const LONGEST_SIDE = 8000;
    private const SCALED_SIDE = 2560;

    public static function generate(int $id, string $path, bool $scaled): void
    {
        $before = wp_get_attachment_metadata($id, true) ?: [];
        update_post_meta($id, '_wp_attached_file', wp_slash($path));
        $file = Uploads::existing($path);
        wp_update_attachment_metadata($id, wp_slash($file ? self::metadata($id, $file, $scaled) : []));

        // Sizes of a picture that was replaced under the same name still show the old one.
        $stem = Uploads::stem(wp_basename($path));
        $made = array_column(wp_get_attachment_metadata($id, true)['sizes'] ?? [], 'file');
        foreach (array_diff(array_column($before['sizes'] ?? [], 'file'), $made) as $name) {
            if ($file && str_starts_with($name, "$stem-")) {
                self::make($id, $path, substr($name, strlen($stem)));
            }
        }
    }

    private static function metadata(int $id, string $file, bool $scaled): array
    {
        // For these, wp_generate_attachment_metadata() would add the cover art as a second attachment.
        if (preg_match('#^(audio|video)/#', (string) get_post_mime_type($id), $media)) {
            $metadata = $media[1] === 'audio' ? wp_read_audio_metadata($file) : wp_read_video_metadata($file);
            unset($metadata['image']['data']);
            return $metadata ?: ['filesize' => filesize($file)];
        }
        $threshold = fn ($side, $size) => $scaled ? self::thresholdBelow((int) max($size[0], $size[1]), $side) : false;
        add_filter('big_image_size_threshold', $threshold, PHP_INT_MAX, 2);
        $metadata = wp_generate_attachment_metadata($id, $file);
        remove_filter('big_image_size_threshold', $threshold, PHP_INT_MAX);
        return (array) $metadata;
    }

    /**
     * A threshold at which WordPress scales the picture, as the site that it came from did.
     *
     * @param mixed $siteThreshold What the site's own filters returned. False turns scaling off.
     * @return mixed
     */
    private static function thresholdBelow(int $longestSide, $siteThreshold)
    {
        if ($siteThreshold && $siteThreshold < $longestSide) {
            return $siteThreshold;
        }
        return min(self::SCALED_SIDE, $longestSide - 1);
    }

    /**
     * @param array $wanted Each has an attachment's `id` and an `ending` such as -300x200.jpg.
     * @return bool[] Whether each exists now, for as many as there was time for.
     */
    public static function ensureAll(array $wanted): array
    {
        $paths = Originals::paths(array_column($wanted, 'id'));
        $outcomes = [];
        foreach ($wanted as ['id' => $id, 'ending' => $ending]) {
            $path = $paths[$id] ?? '';
            $outcomes[] = Uploads::existing(Uploads::stem($path) . $ending) || self::make((int) $id, $path, $ending);
            if (Budget::isSpent()) {
                break;
            }
        }
        return $outcomes;
    }

    private static function make(int $id, string $path, string $ending): bool
    {
        $shape = '/^(?:-(?:scaled|rotated|pdf))*(?:-(\d+)x(\d+))?\.(?:jpe?g|png|gif|webp|avif)$/iD';
        $original = Uploads::existing($path);
        if (! $original || $ending[0] !== '-' || ! preg_match($shape, $ending, $size)) {
            return false;
        }
        wp_raise_memory_limit('image');
        $editor = wp_get_image_editor($original);
        if (is_wp_error($editor)) {
            return false;
        }
        $editor->maybe_exif_rotate();
        ['width' => $fullWidth, 'height' => $fullHeight] = $editor->get_size();
        $side = str_contains($ending, '-scaled') ? self::SCALED_SIDE : 0;
        [$width, $height] = isset($size[2])
            ? [(int) $size[1], (int) $size[2]]
            : wp_constrain_dimensions($fullWidth, $fullHeight, $side, $side);
        if (min($width, $height) < 1 || max($width, $height) > self::LONGEST_SIDE) {
            return false;
        }
        $scale = min($fullWidth / $width, $fullHeight / $height);
        $cropWidth = (int) round($width * $scale);
        $cropHeight = (int) round($height * $scale);
        $left = intdiv($fullWidth - $cropWidth, 2);
        $top = intdiv($fullHeight - $cropHeight, 2);
        $editor->crop($left, $top, $cropWidth, $cropHeight, $width, $height);

        add_filter('image_editor_output_format', '__return_empty_array', PHP_INT_MAX);
        $saved = $editor->save(Uploads::stem($original) . $ending);
        remove_filter('image_editor_output_format', '__return_empty_array', PHP_INT_MAX);
        if (is_wp_error($saved)) {
            return false;
        }
        // WordPress deletes the files in the metadata along with the attachment.
        $metadata = wp_get_attachment_metadata($id, true) ?: [];
        $metadata['sizes']["galley$ending"] = array_diff_key($saved, ['path' => 0]);
        wp_update_attachment_metadata($id, wp_slash($metadata));
        return Uploads::existing(Uploads::stem($path) . $ending) !== null;
    }
}
