<?php

declare(strict_types=1);

namespace SampleSite;

use GdImage;

/** Flat shapes in 0xRRGGBB colours. The origin is the centre, and the picture is 100 units high. */
final class Canvas
{
    private GdImage $image;
    private float $unit;

    public function __construct(private int $width, private int $height, int $background)
    {
        // GD does not smooth filled shapes, so small pictures are drawn at twice their size and then reduced.
        $scale = $width > 2000 ? 1 : 2;
        $this->image = imagecreatetruecolor($width * $scale, $height * $scale);
        $this->unit = $height * $scale / 100;
        imagefilledrectangle($this->image, 0, 0, $width * $scale, $height * $scale, $background);
    }

    public function disc(float $x, float $y, float $radius, int $colour): void
    {
        $this->oval($x, $y, $radius, $radius, $colour);
    }

    /** A roundness of 1 gives an ellipse. Towards 0 it gets squarer, and above 1 more pointed. */
    public function oval(
        float $x,
        float $y,
        float $radiusX,
        float $radiusY,
        int $colour,
        float $degrees = 0,
        float $roundness = 1
    ): void {
        $shaped = fn (float $value): float => ($value <=> 0) * abs($value) ** $roundness;
        [$cos, $sin] = [cos(deg2rad($degrees)), sin(deg2rad($degrees))];
        $points = [];
        foreach (range(0, 357, 3) as $angle) {
            [$u, $v] = [$radiusX * $shaped(cos(deg2rad($angle))), $radiusY * $shaped(sin(deg2rad($angle)))];
            $points[] = (int) round(imagesx($this->image) / 2 + ($x + $u * $cos - $v * $sin) * $this->unit);
            $points[] = (int) round(imagesy($this->image) / 2 + ($y + $u * $sin + $v * $cos) * $this->unit);
        }
        imagefilledpolygon($this->image, $points, $colour);
    }

    public function encode(string $path): string
    {
        // imagescale() crashes libgd 2.3 when an image with polygons keeps its size.
        $reduced = imagecreatetruecolor($this->width, $this->height);
        $drawn = [imagesx($this->image), imagesy($this->image)];
        imagecopyresampled($reduced, $this->image, 0, 0, 0, 0, $this->width, $this->height, ...$drawn);
        return encode_image($reduced, $path);
    }
}
