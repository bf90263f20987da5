<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Guards\Allowances;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Profiles\Plugin;

/** Settings. One of the type "option" exists even when it is not set, with the value null; a "named" one does not. */
final class Options extends NamedValues
{
    private const READ_ONLY = 'stylesheet';
    private const SHAPE_PERMALINKS = ['permalink_structure', 'category_base', 'tag_base', 'show_on_front', 'page_on_front'];

    protected function names(array $collection): array
    {
        $patterns = $collection['names'];
        return $collection['type'] === 'option'
            ? $patterns
            : array_filter(self::namesFitting($patterns), [Allowances::class, 'coversOption']);
    }

    /** @return string[] Of the options that exist. */
    public static function namesFitting(array $patterns): array
    {
        global $wpdb;
        $either = implode(' OR ', array_fill(0, count($patterns), 'option_name LIKE %s'));
        // An underscore matches too much here, which the exact test below makes up for.
        $likes = array_map(fn ($pattern) => strtr($pattern, '*\\', '%_'), array_values($patterns));
        $rows = $patterns ? Database::rows("SELECT option_name FROM $wpdb->options WHERE $either", $likes) : [];
        return array_filter(array_column($rows, 'option_name'), fn ($name) => Allowances::fitsAny($patterns, $name));
    }

    private static function refuseUncovered(string $name): void
    {
        if (! Allowances::coversOption($name)) {
            throw new Refusal('option_not_allowed', "This site has not allowed the option $name.");
        }
    }

    /** The key of its field is another option, which the same apply may write or remove first. */
    protected function fingerprintOf(array $rows): string
    {
        return parent::fingerprintOf(array_diff_key($rows, ['field' => true]));
    }

    public function lock(string $type, string $id): void
    {
        OptionRow::lock($id);
    }

    public function read(string $type, array $ids): array
    {
        array_map([self::class, 'refuseUncovered'], array_diff($ids, [self::READ_ONLY]));
        $values = OptionRow::rawValues(array_merge($ids, $type === 'option' ? [] : array_map(fn ($name) => "_$name", $ids)));
        $found = [];
        foreach ($ids as $name) {
            $value = $values[$name] ?? null;
            $field = preg_match('/^field_[\w-]+$/D', $values["_$name"] ?? '') ? ['field' => $values["_$name"]] : [];
            if ($type === 'option') {
                $found[$name] = ['value' => $value];
            } elseif ($value !== null) {
                $value = array_reduce(Plugin::all(), fn ($raw, $plugin) => $plugin->optionValue("$name", $raw), $value);
                $found[$name] = self::unlessUnsafe(['name' => "$name", 'value' => $value] + $field, $value);
            }
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        $name = $rows['name'] ?? (string) $id;
        if ($type === 'option' && $rows === null) {
            throw new Refusal('option_not_allowed', 'A setting is never removed.');
        }
        self::refuseUncovered($name);
        Serialized::refuseUnsafe($rows['value'] ?? null, "The option $name");
        if ($type === 'option' && is_serialized($rows['value'])) {
            throw new Refusal('option_not_allowed', "The option $name takes plain text.");
        }
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        $name = $rows['name'] ?? (string) $id;
        if ($type === 'option') {
            self::putSetting($name, $rows['value']);
        } else {
            if ($id !== null && $id !== $name) {
                $this->remove($type, $id);
            }
            OptionRow::store($name, (string) $rows['value']);
        }
        return $name;
    }

    /** WordPress's own settings keep its sanitizing. */
    private static function putSetting(string $name, ?string $value): void
    {
        // With this filter on, update_option() compares with the offset of the time zone, not with what is stored.
        remove_filter('pre_option_gmt_offset', 'wp_timezone_override_offset');
        if ($value === null) {
            delete_option($name);
        } else {
            update_option($name, $value);
        }
        add_filter('pre_option_gmt_offset', 'wp_timezone_override_offset');
        if (in_array($name, self::SHAPE_PERMALINKS, true)) {
            self::renewRewriteRules();
        }
    }

    public function remove(string $type, string $id): void
    {
        $this->check($type, $id, null);
        delete_option($id);
    }

    /** Sets values that belong to this site alone. They come from Galley's settings, never from a repository. */
    public static function pin(array $values): array
    {
        $changed = [];
        foreach ($values as [$name, $value]) {
            Allowances::refuseNever($name);
            Serialized::refuseUnsafe($value, "The option $name");
            if (OptionRow::raw($name) !== $value) {
                OptionRow::store($name, $value);
                $changed[] = $name;
            }
        }
        return $changed;
    }

    /** This request registered its routes under the old settings, so the next one builds the rules. */
    private static function renewRewriteRules(): void
    {
        $GLOBALS['wp_rewrite']->init();
        save_mod_rewrite_rules();
        update_option('rewrite_rules', '');
    }
}
