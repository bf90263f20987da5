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
        // Steps over harmless tokens, and over strings by their stated length, since a string may look like an object.
        // From the first token that is anything else, all that looks like an object counts as one.
        $harmlessToken = '/\G(?:s:(\d+):"|[bidrR]:[^;:"]*;|N;|a:\d+:\{|O:8:"stdClass":\d+:\{|\})/';
        $at = 0;
        while (preg_match($harmlessToken, $raw, $token, 0, $at)) {
            $end = $at + strlen($token[0]);
            if (isset($token[1])) {
                $end += min((int) $token[1], strlen($raw));
                if (substr($raw, $end, 2) !== '";') {
                    break;
                }
                $end += 2;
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

    /** An object of any class but stdClass becomes an incomplete object, which serializes again as it was. */
    public static function asArray(?string $raw): array
    {
        $value = is_serialized($raw) ? @unserialize($raw, ['allowed_classes' => ['stdClass']]) : [];
        return is_array($value) ? $value : [];
    }

    /** @return mixed The unserialized value. Text that is not serialized is refused. */
    public static function unserializeOrRefuse(string $raw, string $where)
    {
        self::refuseUnsafe($raw, $where);
        if ($raw === serialize(false)) {
            return false;
        }
        $value = is_serialized($raw) ? self::unserialize($raw) : [];
        if (! $value) {
            throw new Refusal('invalid_value', "$where is not a value that PHP can read.");
        }
        return $value[0];
    }

    /** @return array The value that WordPress would store as $raw, alone in a list; empty if there is none. */
    public static function unserialize(?string $raw): array
    {
        if ($raw === null) {
            return [];
        }
        if (! is_serialized($raw)) {
            return [$raw];
        }
        // A value that refers to itself would send WordPress's slashing into a loop.
        if (preg_match('/[;{][rR]:\d+;/', $raw)) {
            return [];
        }
        $value = @unserialize($raw, ['allowed_classes' => ['stdClass']]);
        return $value === false ? [] : [$value];
    }
}
