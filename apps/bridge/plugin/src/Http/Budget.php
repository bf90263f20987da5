<?php

declare(strict_types=1);

namespace Galley\Bridge\Http;

/** The time and memory that a request may use, well inside a shared host's limits. The client asks again for the rest. */
final class Budget
{
    public const REPLY_BYTES = 4 * MB_IN_BYTES;

    private static float $deadline = INF;

    public static function start(): void
    {
        $limit = (int) ini_get('max_execution_time') ?: 30;
        self::$deadline = microtime(true) + min(5, $limit / 4);
    }

    public static function isSpent(): bool
    {
        $memory = wp_convert_hr_to_bytes((string) ini_get('memory_limit'));
        return microtime(true) > self::$deadline || ($memory > 0 && memory_get_usage() > $memory * 0.6);
    }
}
