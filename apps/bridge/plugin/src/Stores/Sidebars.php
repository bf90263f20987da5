<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Profiles\Plugin;

/** A widget area with its widgets. A widget's number means nothing on another site, so they are sent as an ordered list. */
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
        OptionRow::lock(self::OPTION);
        foreach ($GLOBALS['wp_widget_factory']->widgets as $widget) {
            OptionRow::lock("widget_$widget->id_base");
        }
    }

    /** @return array<string, array> The type and the settings of each widget in an area, by its ID. */
    private static function widgetsIn(string $sidebar): array
    {
        $widgets = [];
        $instances = [];
        foreach ((array) (OptionRow::asArray(self::OPTION)[$sidebar] ?? []) as $id) {
            if (! preg_match('/^(.+)-(\d+)$/', "$id", $parts)) {
                $widgets[$id] = ['type' => "$id", 'settings' => null];
                continue;
            }
            [, $type, $number] = $parts;
            $instances[$type] ??= OptionRow::asArray("widget_$type");
            if (isset($instances[$type][$number])) {
                $widgets[$id] = ['type' => $type, 'settings' => serialize($instances[$type][$number])];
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
            if ($widgets) {
                $found[$sidebar] = self::unlessUnsafe($rows, ...array_column($widgets, 'settings'));
            }
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        if ($rows !== null && ! in_array($rows['sidebar'], self::registered(), true)) {
            throw new Refusal('unknown_sidebar', "The active theme has no widget area {$rows['sidebar']}.");
        }
        foreach ($rows['widgets'] ?? [] as $widget) {
            self::checkWidget($widget);
        }
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        ['sidebar' => $sidebar, 'widgets' => $wanted] = $rows;
        $this->lock($type, $sidebar);
        if ($id !== null && $id !== $sidebar) {
            $this->remove($type, $id);
        }
        $ids = self::reusableIds($wanted, self::widgetsIn($sidebar), self::widgetsIn(self::INACTIVE));
        foreach ($wanted as $position => ['type' => $widget, 'settings' => $settings]) {
            $ids[$position] = $settings === null ? $widget : self::save($widget, $ids[$position], $settings);
        }
        self::setWidgets($sidebar, $ids);
        return $sidebar;
    }

    private static function checkWidget(array $widget): void
    {
        ['type' => $type, 'settings' => $settings] = $widget;
        if ($settings === null) {
            return;
        }
        $isKnown = $GLOBALS['wp_widget_factory']->get_widget_key($type) || isset(OptionRow::asArray("widget_$type")['_multiwidget']);
        if (! $isKnown) {
            throw new Refusal('unknown_widget', "This site has no widget of the type $type. Activate its plugin.");
        }
        Serialized::unserializeOrRefuse($settings, "The widget $type");
    }

    /** @return array<?string> For each wanted widget, a current one, since themes style them by number. */
    private static function reusableIds(array $wanted, array $current, array $inactive): array
    {
        $ids = array_fill(0, count($wanted), null);
        $isEqual = fn ($widget, $other) => $widget === $other;
        $isSameType = fn ($widget, $other) => $widget['type'] === $other['type'];
        foreach ([[$current, $isEqual], [$inactive, $isEqual], [$current, $isSameType]] as [$widgets, $fits]) {
            foreach (array_keys($ids, null, true) as $position) {
                $free = array_diff_key($widgets, array_flip(array_filter($ids)));
                $ids[$position] = array_key_first(array_filter($free, fn ($other) => $fits($wanted[$position], $other)));
            }
        }
        return $ids;
    }

    private static function save(string $type, ?string $id, string $settings): string
    {
        $instances = OptionRow::asArray("widget_$type");
        $last = max([1, ...array_filter(array_keys($instances), 'is_int')]);
        $number = $id === null ? $last + 1 : (int) substr($id, strlen($type) + 1);
        $instances[$number] = Serialized::unserializeOrRefuse($settings, "The widget $type");
        if ($type === 'block' && is_string($instances[$number]['content'] ?? null)) {
            $instances[$number]['content'] = Plugin::signedByAll($instances[$number]['content']);
        }
        OptionRow::storeArray("widget_$type", $instances + ['_multiwidget' => 1]);
        return "$type-$number";
    }

    /** Widgets that leave an area become inactive, since WordPress has no trash for widgets. */
    private static function setWidgets(string $sidebar, array $ids): void
    {
        $areas = OptionRow::asArray(self::OPTION);
        $inactive = array_merge((array) ($areas[self::INACTIVE] ?? []), (array) ($areas[$sidebar] ?? []));
        $areas[self::INACTIVE] = array_values(array_unique(array_diff($inactive, $ids)));
        $areas[$sidebar] = $ids;
        OptionRow::storeArray(self::OPTION, $areas + ['array_version' => 3]);
        $GLOBALS['_wp_sidebars_widgets'] = null;
    }

    public function remove(string $type, string $id): void
    {
        self::setWidgets($id, []);
    }
}
