<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;

/** Visitors and the builder get a form from its copy in the table nf3_upgrades, and from its rows only if it has none. */
final class NinjaFormsCache
{
    /** @var array<int, int> The forms whose copies this request has dropped. */
    private static array $dropped = [];

    public static function drop(int $form): void
    {
        global $wpdb;
        if (Database::hasTable('nf3_upgrades')) {
            Database::check($wpdb->delete("{$wpdb->prefix}nf3_upgrades", ['id' => $form]) !== false);
        }
        // Older versions kept the copy here, and the plugin still falls back on it.
        delete_option("nf_form_$form");
        self::$dropped[$form] = $form;
    }

    public static function rebuild(): void
    {
        global $wpdb;
        if (! self::$dropped || ! class_exists('WPN_Helper')) {
            return;
        }
        $forms = Database::rows("SELECT id FROM {$wpdb->prefix}nf3_forms WHERE id IN (" . Database::idList(self::$dropped) . ')');
        self::$dropped = [];
        foreach ($forms as $form) {
            $cache = \WPN_Helper::build_nf_cache((int) $form->id);
            $fields = array_map([self::class, 'withInnerFieldsNumbered'], $cache['fields']);
            if ($fields !== $cache['fields']) {
                \WPN_Helper::update_nf_cache((int) $form->id, ['fields' => $fields] + $cache);
            }
        }
    }

    /** The builder numbers a repeater's new fields (12.1, 12.2) in the copy alone, and leaves temporary IDs in the rows. */
    private static function withInnerFieldsNumbered(array $field): array
    {
        $inner = $field['settings']['fields'] ?? null;
        if (($field['settings']['type'] ?? '') !== 'repeater' || ! is_array($inner)) {
            return $field;
        }
        $numberOf = fn ($one) => preg_match('/^\d+\.(\d+)$/D', (string) ($one['id'] ?? ''), $found) ? (int) $found[1] : 0;
        $numbers = array_map($numberOf, $inner);
        $last = max([0, ...array_values($numbers)]);
        foreach (array_keys($numbers, 0, true) as $at) {
            $field['settings']['fields'][$at]['id'] = $field['id'] . '.' . ++$last;
        }
        return $field;
    }
}
