<?php

declare(strict_types=1);

/** Passes on the result of a WordPress function, unless it is a WP_Error. */
function or_throw(mixed $result): mixed
{
    if (is_wp_error($result)) {
        throw new RuntimeException("{$result->get_error_message()} ({$result->get_error_code()})");
    }
    return $result;
}
