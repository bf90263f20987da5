<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Profiles\Plugin;

final class Bricks extends Plugin
{
    public function id(): string
    {
        return 'bricks';
    }

    /** Code runs only with a signature. The bridge makes none: code that the post already had keeps the one that it had. */
    public function signedMeta(int $id, array $pairs): array
    {
        foreach ($pairs as $at => [$key, $raw]) {
            if (stripos(trim($key), '_bricks_page_') !== 0 || strpos((string) $raw, '"signature"') === false) {
                continue;
            }
            $tree = Serialized::unserialize($raw)[0] ?? null;
            if (is_array($tree)) {
                $pairs[$at][1] = serialize(self::withSignatures($tree, self::signaturesIn(get_post_meta($id, $key, true))));
            }
        }
        return $pairs;
    }

    private static function codeOf(array $settings): ?string
    {
        $code = isset($settings['signature']) ? $settings['code'] ?? $settings['queryEditor'] ?? null : null;
        return is_string($code) ? $code : null;
    }

    /**
     * @param mixed $part
     * @return array By the code that they are for.
     */
    private static function signaturesIn($part): array
    {
        if (! is_array($part)) {
            return [];
        }
        $code = self::codeOf($part);
        $own = $code === null ? [] : [$code => $part['signature']];
        return array_replace($own, ...array_map([self::class, 'signaturesIn'], array_values($part)));
    }

    private static function withSignatures(array $part, array $signatures): array
    {
        $code = self::codeOf($part);
        if ($code !== null) {
            $part['signature'] = $signatures[$code] ?? str_repeat('0', 32);
        }
        return array_map(fn ($child) => is_array($child) ? self::withSignatures($child, $signatures) : $child, $part);
    }

    /** Bricks can be set to load its CSS from files, which it does not renew when they are stale. */
    public function afterWrites(array $writes): void
    {
        if (! class_exists('Bricks\Assets_Files') || ! method_exists('Bricks\Assets_Files', 'regenerate_css_files')) {
            return;
        }
        $usesFiles = (((array) get_option('bricks_global_settings'))['cssLoading'] ?? '') === 'file';
        if ($usesFiles && self::touchesStyles($writes)) {
            \Bricks\Assets_Files::regenerate_css_files();
        }
    }

    private static function touchesStyles(array $writes): bool
    {
        foreach ($writes as $write) {
            $names = [$write['id'], $write['type'], ...array_column($write['rows']['meta'] ?? [], 0)];
            if (preg_grep('/^_?bricks_/', $names)) {
                return true;
            }
        }
        return false;
    }
}
