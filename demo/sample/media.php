<?php

declare(strict_types=1);

namespace SampleSite;

/** @return array<string, int> */
function add_media(): array
{
    $prices = pdf('Millrace Bakery: wholesale prices', [
        'Country sourdough, 900 g: 3.40',
        'Seeded rye, 750 g: 3.10',
        'Baguette: 1.60',
        'Cinnamon buns, tray of six: 9.00',
        'Prices are in pounds. Order by noon for the next morning.',
    ]);
    return [
        'table' => add_picture('bakers-table.jpg', 'Loaves on a green table', 0x2f4538, draw_table(...), 2880, 1200),
        'loaf' => add_picture('sourdough.jpg', 'A round loaf with three cuts', 0xb9c7ae, draw_loaf(...)),
        'rye' => add_picture('seeded-rye.jpg', 'A dark seeded loaf on a board', 0xc9784f, draw_rye(...)),
        'baguettes' => add_picture('baguettes.jpg', 'Three baguettes', 0x51707a, draw_baguettes(...)),
        'buns' => add_picture('cinnamon-buns.jpg', 'Six buns on a tray', 0xe3b7a0, draw_buns(...)),
        'tart' => add_picture('plum-tart.jpg', 'A plum tart from above', 0x8fa8a3, draw_tart(...)),
        'wheat' => add_picture('wheat.jpg', 'Five ears of wheat', 0x2f4538, draw_wheat(...)),
        'logo' => add_picture('logo.png', 'Millrace Bakery', 0x2f4538, draw_ear(...), 240, 240),
        'icon' => add_picture('icon.png', 'A loaf', CREAM, draw_loaf(...), 512, 512),
        'prices' => make_file('2024/03/wholesale-prices.pdf', $prices, ['post_title' => 'Wholesale prices']),
    ];
}

function add_picture(string $name, string $alt, int $background, callable $draw, int $w = 960, int $h = 640): int
{
    $canvas = new Canvas($w, $h, $background);
    $draw($canvas);
    $title = ucfirst(strtr(pathinfo($name, PATHINFO_FILENAME), '-', ' '));
    $id = make_file("2024/03/$name", $canvas->encode($name), ['post_title' => $title]);
    add_post_meta($id, '_wp_attachment_image_alt', $alt);
    return $id;
}
