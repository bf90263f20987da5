<?php

declare(strict_types=1);

/** Draws an image in the format of its extension. The same path, size and seed always give the same bytes. */
function make_image(string $pathUnderUploads, int $w = 800, int $h = 600, array $fields = [], string $seed = ''): int
{
    $image = imagecreatetruecolor($w, $h);
    $digest = hash('sha512', "$pathUnderUploads\n$seed", true);
    imagefilledrectangle($image, 0, 0, $w, $h, unpack('N', $digest)[1] & 0xffffff);
    foreach (str_split(substr($digest, 4), 6) as $disc) {
        [$x, $y, $size, $red, $green, $blue] = array_values(unpack('C*', $disc));
        $diameter = intdiv(min($w, $h) * ($size + 64), 512) + 1;
        $colour = imagecolorallocate($image, $red, $green, $blue);
        imagefilledellipse($image, intdiv($w * $x, 256), intdiv($h * $y, 256), $diameter, $diameter, $colour);
    }
    return make_file($pathUnderUploads, encode_image($image, $pathUnderUploads), $fields);
}

function encode_image(GdImage $image, string $path): string
{
    $encode = match (strtolower(pathinfo($path, PATHINFO_EXTENSION))) {
        'jpg', 'jpeg' => 'imagejpeg',
        'png' => 'imagepng',
        'gif' => 'imagegif',
        'webp' => 'imagewebp',
        default => throw new InvalidArgumentException("$path is not a JPEG, PNG, GIF or WebP file."),
    };
    ob_start();
    $encode($image);
    return ob_get_clean();
}
