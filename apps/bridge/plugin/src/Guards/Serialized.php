<?php

declare(strict_types=1);

namespace Galley\Bridge\Guards;

use Galley\Bridge\Http\Refusal;

/** WordPress unserializes what it stores, so a stored object of a chosen class could run code. Only stdClass passes. */
final class Serialized
{
    public static function isSafe(?string $raw): bool
    {
        if ($raw === null || ! is_serialized($raw)) {
            return true;
        }
        // Steps over strings by their stated length. Once the text stops making sense, all that follows counts.
        $step = '/\G(?:s:(\d+):"|[bidrR]:[^;:"]*;|N;|a:\d+:\{|O:8:"stdClass":\d+:\{|\})/';
        $at = 0;
        while (preg_match($step, $raw, $token, 0, $at)) {
            $end = $at + strlen($token[0]) + (isset($token[1]) ? min((int) $token[1], strlen($raw)) + 2 : 0);
            if (isset($token[1]) && substr($raw, $end - 2, 2) !== '";') {
                break;
            }
            $at = $end;
        }
        return preg_match('/[OCE]:[+\d]+:"(?!stdClass")/', $raw, $token, 0, $at) === 0;
    }

    public static function refuseUnsafe(?string $raw, string $where): void
    {
        if (! self::isSafe($raw)) {
            throw new Refusal('php_object', "$where holds a PHP object, and the bridge writes none but stdClass.");
        }
    }

    /** Objects of other classes than stdClass stay unbuilt, and are serialized again as they were. */
    public static function asArray(?string $raw): array
    {
        $value = is_serialized($raw) ? @unserialize($raw, ['allowed_classes' => ['stdClass']]) : [];
        return is_array($value) ? $value : [];
    }

    /** @return mixed The value of text that must be serialized. */
    public static function openOrRefuse(string $raw, string $where)
    {
        self::refuseUnsafe($raw, $where);
        $value = $raw === serialize(false) ? [false] : (is_serialized($raw) ? self::open($raw) : []);
        if (! $value) {
            throw new Refusal('invalid_value', "$where is not a value that PHP can read.");
        }
        return $value[0];
    }

    /** @return array The value that WordPress would store as $raw, alone in a list; empty if there is none. */
    public static function open(?string $raw): array
    {
        if ($raw === null || ! is_serialized($raw)) {
            return $raw === null ? [] : [$raw];
        }
        // A value that refers to itself would send WordPress's slashing into a loop.
        $value = preg_match('/[;{][rR]:\d+;/', $raw) ? false : @unserialize($raw, ['allowed_classes' => ['stdClass']]);
        return $value === false ? [] : [$value];
    }
}
