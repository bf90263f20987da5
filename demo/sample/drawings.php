<?php

declare(strict_types=1);

namespace SampleSite;

const CRUST = 0xa85a26;
const GOLD = 0xd9933f;
const CRUMB = 0xf6dfb2;
const CREAM = 0xfdf8ef;
const RYE = 0x5d3620;
const PLUM = 0x7b2d43;

/** @return list<array{float, float, float}> x, y and the angle in degrees of points spread round a circle */
function ring(int $count, float $radius): array
{
    $point = fn (float $angle): array => [$radius * cos(deg2rad($angle)), $radius * sin(deg2rad($angle)), $angle];
    return array_map(fn (int $index): array => $point(360 * $index / $count), range(1, $count));
}

function draw_loaf(Canvas $canvas, float $x = 0, float $y = 0, float $size = 1, int $crust = CRUST): void
{
    $canvas->disc($x, $y, 34 * $size, $crust);
    $canvas->disc($x - $size, $y - $size, 30 * $size, $crust + 0x161208);
    foreach ([-1, 0, 1] as $cut) {
        $shift = 10 * $cut * $size;
        $canvas->oval($x + $shift, $y + $shift, ($cut ? 19 : 26) * $size, 3.2 * $size, CRUMB, -45, 1.4);
    }
}

function draw_rye(Canvas $canvas): void
{
    $canvas->oval(0, 0, 54, 34, CRUMB, -8, 0.25);
    $canvas->oval(0, 0, 44, 23, RYE, -8, 0.55);
    foreach (range(1, 70) as $seed) {
        [$angle, $distance] = [$seed * 2.39996, sqrt($seed / 70)];
        [$x, $y] = [37 * $distance * cos($angle), 17 * $distance * sin($angle)];
        $canvas->oval($x, $y - 0.14 * $x, 1.7, 0.7, $seed % 3 ? GOLD : CRUMB, $seed * 47);
    }
}

function draw_baguettes(Canvas $canvas): void
{
    foreach ([-1, 0, 1] as $row) {
        [$x, $y] = [9 * $row, 19 * $row];
        $canvas->oval($x, $y, 52, 8, CRUST, -25, 0.6);
        $canvas->oval($x - 0.4, $y - 0.9, 50, 6.4, GOLD, -25, 0.6);
        foreach (range(-2, 2) as $cut) {
            $canvas->oval($x + 16 * $cut, $y - 7.5 * $cut - 0.8, 8, 1.7, CRUMB, -48, 1.3);
        }
    }
}

function draw_buns(Canvas $canvas): void
{
    $canvas->oval(0, 0, 56, 39, CREAM, 0, 0.2);
    foreach ([[-33, -17], [0, -17], [33, -17], [-33, 17], [0, 17], [33, 17]] as $index => [$x, $y]) {
        $canvas->disc($x, $y, 15, GOLD);
        foreach (range(0, 320) as $step) {
            [$angle, $radius] = [$index + $step / 20, $step / 26];
            $canvas->disc($x + $radius * cos($angle), $y + $radius * sin($angle), 0.9, CRUST);
        }
    }
}

function draw_tart(Canvas $canvas): void
{
    $canvas->disc(0, 0, 43, CREAM);
    foreach (ring(26, 33) as [$x, $y]) {
        $canvas->disc($x, $y, 4.6, GOLD);
    }
    $canvas->disc(0, 0, 34, GOLD);
    $canvas->disc(0, 0, 31, CRUMB);
    foreach ([...ring(16, 22), ...ring(8, 9)] as [$x, $y, $angle]) {
        $canvas->oval($x, $y, 7.4, 3.2, PLUM, $angle + 25);
        $canvas->oval($x, $y, 5.2, 1.5, 0xc75b53, $angle + 25);
    }
}

function draw_ear(Canvas $canvas, float $x = 0, float $y = 0, int $colour = CRUMB): void
{
    $canvas->oval($x, $y + 8, 0.9, 28, $colour, 0, 0.3);
    $canvas->oval($x, $y - 28, 3.6, 8, $colour, 0, 1.2);
    foreach (range(0, 3) as $row) {
        foreach ([-1, 1] as $side) {
            $canvas->oval($x + 6.4 * $side, $y - 17 + 11 * $row, 3.6, 8, $colour, 40 * $side, 1.2);
        }
    }
}

function draw_wheat(Canvas $canvas): void
{
    foreach (range(-2, 2) as $ear) {
        draw_ear($canvas, 27 * $ear, $ear % 2 ? 6 : -4, $ear % 2 ? GOLD : CRUMB);
    }
}

/** The middle stays empty for the headline. */
function draw_table(Canvas $canvas): void
{
    foreach ([-1, 1] as $side) {
        draw_loaf($canvas, 92 * $side, 20 * $side, 0.85);
        draw_loaf($canvas, 105 * $side, -33 * $side, 0.6, RYE);
        draw_loaf($canvas, 52 * $side, 50 * $side, 0.5, GOLD - 0x161208);
    }
}
