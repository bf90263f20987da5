<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;

/** The active theme's settings, except those that other items or WordPress itself manage. */
final class ThemeMods extends NamedValues
{
    private const KEPT_ELSEWHERE = ['0', 'nav_menu_locations', 'custom_css_post_id', 'sidebars_widgets', 'wp_classic_sidebars'];

    public static function option(): string
    {
        return 'theme_mods_' . get_stylesheet();
    }

    protected function names(array $collection): array
    {
        return array_keys(self::managed());
    }

    private static function managed(): array
    {
        return array_diff_key(OptionRow::asArray(self::option()), array_flip(self::KEPT_ELSEWHERE));
    }

    protected function listingFields(string $name, array $rows, array $collection): ?array
    {
        return ['slug' => $name, 'theme' => get_stylesheet()];
    }

    public function lock(string $type, string $id): void
    {
        OptionRow::lock(self::option());
    }

    public function read(string $type, array $ids): array
    {
        $found = [];
        foreach (array_intersect_key(self::managed(), array_flip($ids)) as $name => $value) {
            $rows = ['theme' => get_stylesheet(), 'name' => "$name", 'value' => serialize($value)];
            $found[$name] = self::unlessUnsafe($rows, $rows['value']);
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        if ($rows !== null && ($rows['theme'] !== get_stylesheet() || in_array($rows['name'], self::KEPT_ELSEWHERE, true))) {
            throw new Refusal('other_theme', "{$rows['name']} is not a setting of the active theme that the bridge writes.");
        }
        if ($rows !== null) {
            Serialized::unserializeOrRefuse($rows['value'], "The theme setting {$rows['name']}");
        }
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        ['name' => $name, 'value' => $raw] = $rows;
        self::change($id === $name ? null : $id, [$name => Serialized::unserializeOrRefuse($raw, "The theme setting $name")]);
        return $name;
    }

    public function remove(string $type, string $id): void
    {
        self::change($id, []);
    }

    private static function change(?string $removed, array $mods): void
    {
        OptionRow::lock(self::option());
        // The site's logo is an item of its own, which this hook would remove along with the theme's.
        remove_action('update_option_' . self::option(), '_delete_site_logo_on_remove_custom_logo');
        $others = array_diff_key(OptionRow::asArray(self::option()), $removed === null ? [] : [$removed => 0]);
        OptionRow::storeArray(self::option(), array_replace($others, $mods));
    }
}
