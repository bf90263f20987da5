<?php

declare(strict_types=1);

namespace Galley\Bridge\Profiles;

/** What Galley's own profiles let the bridge do with no allowance. The file is generated from them. */
final class BuiltIn
{
    /** @param string $part `options`, `tables`, `namedRows`, `code`, `caches` or `profiles`. */
    public static function get(string $part): array
    {
        static $grants;
        $grants ??= json_decode((string) file_get_contents(dirname(__DIR__, 2) . '/built-in.json'), true);
        return $grants[$part];
    }
}
