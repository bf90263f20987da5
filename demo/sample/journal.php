<?php

declare(strict_types=1);

namespace SampleSite;

/** @return array<string, int> */
function add_categories(): array
{
    $baking = make_term('category', 'Baking', ['description' => 'What comes out of the oven, and why.']);
    $bread = make_term('category', 'Bread', ['parent' => $baking]);
    return [
        'baking' => $baking,
        'bread' => $bread,
        'sourdough' => make_term('category', 'Sourdough', ['parent' => $bread]),
        'pastry' => make_term('category', 'Pastry', ['parent' => $baking]),
        'news' => make_term('category', 'News', ['description' => 'Openings, closings and classes.']),
    ];
}

function add_posts(array $media, array $categories, array $pages): void
{
    stick_post(add_post('The wheel turns again', '2024-03-04 08:00:00', $media['wheat'], [
        'post_excerpt' => 'After a winter of repairs, the river grinds our flour.',
        'post_category' => [$categories['news']],
        'tags_input' => ['flour', 'the mill'],
    ], [
        paragraph('On Friday we opened the sluice, and thirty-two new oak paddles took the water.'),
        paragraph('From this week every loaf is made from ' . link_to($pages['flour'], 'flour ground upstairs') . '.'),
    ]));

    $starter = add_post('Keeping a starter alive', '2024-04-16 09:30:00', $media['loaf'], [
        'post_excerpt' => 'It asks for less attention than a house plant.',
        'post_category' => [$categories['sourdough']],
        'tags_input' => ['flour', 'at home'],
    ], [
        paragraph('Bring a clean jar and we will give you a spoonful of ours. After that:'),
        item_list([
            'Keep it in the fridge.',
            'Once a week, pour away all but a spoonful.',
            'Stir in 50 g each of flour and water.',
        ], true),
    ]);

    add_post('Why rye has to wait', '2024-06-11 07:15:00', $media['rye'], [
        'post_excerpt' => 'The one loaf that we refuse to sell warm.',
        'post_author' => username_exists('editor') ?: get_current_user_id(),
        'post_category' => [$categories['bread']],
        'tags_input' => ['rye', 'flour'],
    ], [
        paragraph('Cut a rye on the day it is baked and it sticks to the knife. Ours rests under a cloth for a day.'),
        paragraph('It rises with ' . link_to($starter, 'the same starter') . ' as everything else.'),
    ]);

    add_post('Plums are in', '2024-09-03 10:00:00', $media['tart'], [
        'post_excerpt' => 'Three weeks of tarts, or until the tree is bare.',
        'post_category' => [$categories['pastry'], $categories['news']],
        'tags_input' => ['seasonal'],
    ], [
        paragraph('The tree in the yard has outdone itself. There are whole tarts on Saturdays, and slices daily.'),
        gallery($media['tart'], $media['buns']),
    ]);

    add_post('Winter baking classes', '2036-11-03 09:00:00', $media['baguettes'], [
        'post_status' => 'future',
        'post_category' => [$categories['news']],
        'tags_input' => ['seasonal', 'at home'],
    ], [
        paragraph('Six places, one long table, and a bag of bread to carry home.'),
    ]);

    add_post('Notes on a barley loaf', '2024-10-08 15:00:00', $media['wheat'], [
        'post_status' => 'draft',
        'post_category' => [$categories['bread']],
    ], [
        paragraph('Third try: good flavour, still a brick. Next time, less barley and a wetter dough.'),
    ]);
}

function add_post(string $title, string $date, int $picture, array $fields, array $blocks): int
{
    return make_post(
        $fields + [
            'post_type' => 'post',
            'post_title' => $title,
            'post_date' => $date,
            'post_content' => blocks(...$blocks),
            'comment_status' => 'closed',
        ],
        ['_thumbnail_id' => $picture]
    );
}
