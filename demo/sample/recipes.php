<?php

declare(strict_types=1);

namespace SampleSite;

function add_recipes(array $media, array $pages): void
{
    $european = make_term('cuisine', 'European');
    $french = make_term('cuisine', 'French', ['parent' => $european]);
    $nordic = make_term('cuisine', 'Nordic', ['parent' => $european]);
    add_term_meta($nordic, 'accent_colour', '#51707a');
    $flour = ['label' => 'Our flour', 'url' => get_permalink($pages['flour'])];

    add_recipe('Cinnamon buns', '2024-05-07 11:00:00', $nordic, $media['buns'], [
        'serves' => 12,
        'hours' => 3.5,
        'vegan' => false,
        'ingredients' => ['500 g white flour', '280 ml milk', '150 g butter', '120 g sugar', '7 g yeast', 'Cinnamon'],
        'see_also' => $flour,
    ], [
        'Knead the flour, milk and yeast with half of the butter and sugar. Leave until doubled.',
        'Roll it thin, spread with the rest and plenty of cinnamon, roll up and cut into twelve.',
        'Let them rise for an hour, then bake for 14 minutes at 210 °C.',
    ]);

    add_recipe('Overnight baguettes', '2024-07-02 11:00:00', $french, $media['baguettes'], [
        'serves' => 6,
        'hours' => 14.5,
        'vegan' => true,
        'ingredients' => ['500 g white flour', '360 ml water', '10 g salt', '2 g yeast'],
        'see_also' => $flour,
    ], [
        'Mix everything, fold three times in the first hour, and chill overnight.',
        'Shape three sticks and rest them in a floured cloth for an hour.',
        'Slash, and bake with steam for 22 minutes at 240 °C.',
    ]);
}

function add_recipe(string $title, string $date, int $cuisine, int $picture, array $details, array $steps): void
{
    make_post([
        'post_type' => 'recipe',
        'post_title' => $title,
        'post_date' => $date,
        'post_excerpt' => "Serves {$details['serves']}, scaled down for a kitchen oven.",
        'post_content' => blocks(
            heading('Ingredients'),
            item_list($details['ingredients']),
            heading('Method'),
            item_list($steps, true)
        ),
        'tax_input' => ['cuisine' => [$cuisine]],
    ], ['_thumbnail_id' => $picture, 'recipe_details' => $details]);
}
