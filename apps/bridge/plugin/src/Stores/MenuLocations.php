<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Http\Refusal;

/** Which menu the active theme shows where. */
final class MenuLocations extends NamedValues
{
    private static function assigned(): array
    {
        return (array) (((array) get_theme_mods())['nav_menu_locations'] ?? []);
    }

    protected function names(array $collection): array
    {
        return array_map('strval', array_keys(self::assigned()));
    }

    public function lock(string $type, string $id): void
    {
        OptionRow::lock(ThemeMods::option());
    }

    public function read(string $type, array $ids): array
    {
        $found = [];
        foreach ($ids as $location) {
            $menu = (int) (self::assigned()[$location] ?? 0);
            if ($menu > 0 && is_nav_menu($menu)) {
                $found[$location] = ['location' => "$location", 'menu' => $menu];
            }
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        if ($rows !== null && ! is_nav_menu($rows['menu'])) {
            throw new Refusal('missing_menu', 'Its menu is not on this site.');
        }
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        $others = array_diff_key(self::assigned(), [(string) $id => 0]);
        set_theme_mod('nav_menu_locations', array_replace($others, [$rows['location'] => $rows['menu']]));
        return $rows['location'];
    }

    public function remove(string $type, string $id): void
    {
        set_theme_mod('nav_menu_locations', array_diff_key(self::assigned(), [$id => 0]));
    }
}
