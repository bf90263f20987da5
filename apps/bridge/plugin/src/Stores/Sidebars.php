<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;

/** A widget area with its widgets. Their numbers mean nothing outside the site, so they travel as a list. */
final class Sidebars extends NamedValues
{
    private const OPTION = 'sidebars_widgets';
    private const INACTIVE = 'wp_inactive_widgets';

    /** @return string[] */
    public static function registered(): array
    {
        return array_map('strval', array_keys($GLOBALS['wp_registered_sidebars'] ?? []));
    }

    protected function names(array $collection): array
    {
        return self::registered();
    }

    public function lock(string $type, string $id): void
    {
        $widgets = array_map(fn ($widget) => "widget_$widget->id_base", $GLOBALS['wp_widget_factory']->widgets);
        array_map([OptionRow::class, 'lock'], array_merge([self::OPTION], array_values($widgets)));
    }

    /** @return array<string, array> The type and the settings of each widget in an area, by its ID. */
    private static function widgetsIn(string $sidebar): array
    {
        [$widgets, $instances] = [[], []];
        foreach ((array) (OptionRow::asArray(self::OPTION)[$sidebar] ?? []) as $id) {
            if (! preg_match('/^(.+)-(\d+)$/', "$id", $parts)) {
                $widgets[$id] = ['type' => "$id", 'settings' => null];
                continue;
            }
            $instances[$parts[1]] ??= OptionRow::asArray("widget_$parts[1]");
            if (isset($instances[$parts[1]][$parts[2]])) {
                $widgets[$id] = ['type' => $parts[1], 'settings' => serialize($instances[$parts[1]][$parts[2]])];
            }
        }
        return $widgets;
    }

    public function read(string $type, array $ids): array
    {
        $found = [];
        foreach (array_intersect($ids, self::registered()) as $sidebar) {
            $widgets = array_values(self::widgetsIn("$sidebar"));
            $rows = ['sidebar' => "$sidebar", 'widgets' => $widgets];
            $widgets && $found[$sidebar] = self::unlessUnsafe($rows, ...array_column($widgets, 'settings'));
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        if ($rows !== null && ! in_array($rows['sidebar'], self::registered(), true)) {
            throw new Refusal('unknown_sidebar', "The active theme has no widget area {$rows['sidebar']}.");
        }
        array_map([self::class, 'refuseUnknown'], $rows['widgets'] ?? []);
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        ['sidebar' => $sidebar, 'widgets' => $wanted] = $rows;
        $this->lock($type, $sidebar);
        $id === null || $id === $sidebar || $this->remove($type, $id);
        $ids = self::reuse($wanted, self::widgetsIn($sidebar), self::widgetsIn(self::INACTIVE));
        foreach ($wanted as $place => ['type' => $widget, 'settings' => $settings]) {
            $ids[$place] = $settings === null ? $widget : self::save($widget, $ids[$place], $settings);
        }
        self::arrange($sidebar, $ids);
        return $sidebar;
    }

    private static function refuseUnknown(array $widget): void
    {
        ['type' => $type, 'settings' => $settings] = $widget;
        $isKnown = $GLOBALS['wp_widget_factory']->get_widget_key($type) || isset(OptionRow::asArray("widget_$type")['_multiwidget']);
        if ($settings !== null && ! $isKnown) {
            throw new Refusal('unknown_widget', "This site has no widget of the type $type. Activate its plugin.");
        }
        $settings === null || Serialized::openOrRefuse($settings, "The widget $type");
    }

    /** @return array<?string> For each wanted widget, a present one, since themes style them by number. */
    private static function reuse(array $wanted, array $present, array $inactive): array
    {
        $ids = array_fill(0, count($wanted), null);
        $isEqual = fn ($widget, $other) => $widget === $other;
        $isAlike = fn ($widget, $other) => $widget['type'] === $other['type'];
        foreach ([[$present, $isEqual], [$inactive, $isEqual], [$present, $isAlike]] as [$widgets, $fits]) {
            foreach (array_keys($ids, null, true) as $place) {
                $free = array_diff_key($widgets, array_flip(array_filter($ids)));
                $ids[$place] = array_key_first(array_filter($free, fn ($other) => $fits($wanted[$place], $other)));
            }
        }
        return $ids;
    }

    private static function save(string $type, ?string $id, string $settings): string
    {
        $instances = OptionRow::asArray("widget_$type");
        $last = max([1, ...array_filter(array_keys($instances), 'is_int')]);
        $number = $id === null ? $last + 1 : (int) substr($id, strlen($type) + 1);
        $instances[$number] = Serialized::openOrRefuse($settings, "The widget $type");
        OptionRow::storeArray("widget_$type", $instances + ['_multiwidget' => 1]);
        return "$type-$number";
    }

    /** Widgets that leave an area become inactive, which is as near as they have to a trash. */
    private static function arrange(string $sidebar, array $ids): void
    {
        $areas = OptionRow::asArray(self::OPTION);
        $idle = array_merge((array) ($areas[self::INACTIVE] ?? []), (array) ($areas[$sidebar] ?? []));
        $areas[self::INACTIVE] = array_values(array_unique(array_diff($idle, $ids)));
        $areas[$sidebar] = $ids;
        OptionRow::storeArray(self::OPTION, $areas + ['array_version' => 3]);
        $GLOBALS['_wp_sidebars_widgets'] = null;
    }

    public function remove(string $type, string $id): void
    {
        self::arrange($id, []);
    }
}
