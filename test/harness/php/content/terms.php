<?php

declare(strict_types=1);

/** Takes the arguments of wp_insert_term(), unslashed, and returns the term's ID. */
function make_term(string $taxonomy, string $name, array $args = []): int
{
    return (int) or_throw(wp_insert_term(wp_slash($name), $taxonomy, wp_slash($args)))['term_id'];
}
