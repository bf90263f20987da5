<?php

declare(strict_types=1);

namespace SampleSite;

/** @return array<string, int> */
function add_pages(array $media, array $categories): array
{
    $hours = block('block', ['ref' => add_opening_hours()]);
    $pages['journal'] = add_page('Journal', 'journal', []);

    $pages['about'] = add_page('About', 'about', [
        paragraph('The mill stood empty for thirty years. We mended the wheel, put an oven in the grain store and '
            . 'sold our first forty loaves from the loading door.'),
        image($media['wheat']),
        heading('How we bake'),
        paragraph('Every loaf takes two days. We mix in the morning, shape after lunch, and leave the dough in the '
            . 'cold until the oven is lit at four.'),
    ]);
    $pages['flour'] = add_page('Our flour', 'our-flour', [
        media_text($media['wheat'], paragraph('Our wheat and rye grow on three farms up the valley.')),
        paragraph('We grind on Mondays and Thursdays, slowly enough that the flour leaves the stones cool.'),
    ], $pages['about']);
    $pages['stones'] = add_page('The millstones', 'millstones', [
        paragraph('Each stone weighs about as much as our van. Once a year we lift the top one and cut its grooves '
            . 'afresh, which is why we close for the second week of January.'),
    ], $pages['flour']);

    $pages['breads'] = add_page('Breads', 'breads', [
        paragraph('All of it is made from ' . link_to($pages['flour'], 'our own flour') . ', water, salt and time.'),
        columns(
            blocks(image($media['loaf']), heading('Country sourdough', 3), paragraph('Every day. £4.80')),
            blocks(image($media['rye']), heading('Seeded rye', 3), paragraph('Wednesday and Saturday. £4.40')),
            blocks(image($media['baguettes']), heading('Baguette', 3), paragraph('At seven and at noon. £2.30'))
        ),
    ]);
    $pages['wholesale'] = add_page('Wholesale', 'wholesale', [
        paragraph('We deliver to cafés and shops within ten miles, before they open.'),
        file_link($media['prices'], 'Wholesale prices (PDF)'),
    ], $pages['breads']);

    $pages['visit'] = add_page('Visit', 'visit', [
        paragraph('Follow the towpath upstream until you smell toast. We are at The Old Mill, Weir Lane.'),
        $hours,
        paragraph('There is step-free access from the yard, and a rail for bicycles by the wheel.'),
    ]);

    $bakes = [$categories['bread'], $categories['sourdough'], $categories['pastry']];
    $pages['home'] = add_page('Home', 'home', [
        cover(
            $media['table'],
            heading('Slow bread from the old mill', 1),
            paragraph('Ground by the river, raised overnight, out of the oven at seven.'),
            button('See the breads', get_permalink($pages['breads']))
        ),
        columns(
            blocks(heading('Milled here', 3), paragraph('The river turns ' . link_to($pages['stones'], 'our stones')
                . ', so the flour travels one flight of stairs.')),
            blocks(heading('Never hurried', 3), paragraph('Two days from mixing to crust, with nothing added to '
                . 'make it quicker.')),
            blocks(heading('Sold warm', 3), paragraph(link_to($pages['visit'], 'Come early') . ' for buns. '
                . 'What is left at closing goes to the community kitchen.'))
        ),
        wide_heading('On the counter'),
        gallery($media['loaf'], $media['buns'], $media['baguettes']),
        wide_heading('From the bakehouse'),
        post_grid(['inherit' => false, 'sticky' => 'exclude', 'taxQuery' => ['category' => $bakes]]),
        $hours,
    ]);
    return $pages;
}

function add_page(string $title, string $slug, array $blocks, int $parent = 0): int
{
    return make_post([
        'post_title' => $title,
        'post_name' => $slug,
        'post_content' => blocks(...$blocks),
        'post_parent' => $parent,
    ]);
}

function add_opening_hours(): int
{
    return make_post([
        'post_type' => 'wp_block',
        'post_title' => 'Opening hours',
        'post_name' => 'opening-hours',
        'post_content' => group(
            ['className' => 'opening-hours'],
            heading('Opening hours', 3),
            item_list(['Tuesday to Friday, 7:00 to 16:00', 'Saturday, 7:00 to 14:00', 'Sunday, 8:00 to 12:00'])
        ),
    ]);
}
