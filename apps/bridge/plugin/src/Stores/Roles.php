<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Http\Refusal;

/** Roles and their capabilities. It refuses a change that would lock out administrators, or the user that Galley signs in as. */
final class Roles extends NamedValues
{
    private const ADMIN_CAPABILITIES = [
        'read', 'manage_options', 'unfiltered_html', 'activate_plugins', 'list_users', 'edit_users', 'promote_users',
    ];

    private static function all(): array
    {
        return OptionRow::asArray(wp_roles()->role_key);
    }

    private static function isProtected(string $role): bool
    {
        return $role === 'administrator' || in_array($role, wp_get_current_user()->roles, true);
    }

    protected function names(array $collection): array
    {
        return array_keys(self::all());
    }

    public function lock(string $type, string $id): void
    {
        OptionRow::lock(wp_roles()->role_key);
    }

    public function read(string $type, array $ids): array
    {
        $found = [];
        foreach (array_intersect_key(self::all(), array_flip($ids)) as $role => $definition) {
            $capabilities = (object) array_map('boolval', (array) ($definition['capabilities'] ?? []));
            $found[$role] = ['role' => "$role", 'name' => (string) ($definition['name'] ?? ''), 'capabilities' => $capabilities];
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        if ($rows === null) {
            self::refuseRemoval((string) $id);
            return;
        }
        ['role' => $role, 'capabilities' => $capabilities] = $rows;
        $had = self::all()[$role]['capabilities'] ?? [];
        // A new explicit denial also counts as a loss, since it overrides what the user's other roles grant.
        $isLost = fn ($name) => empty($capabilities[$name]) && ($had[$name] ?? isset($capabilities[$name]));
        $lost = self::isProtected($role) ? array_filter(self::ADMIN_CAPABILITIES, $isLost) : [];
        if ($lost) {
            throw new Refusal('lock_out', 'Without ' . implode(', ', $lost) . ", the role $role would lock the administrator out.");
        }
        if ($id !== null && $id !== $role) {
            self::refuseRemoval($id);
        }
    }

    private static function refuseRemoval(string $role): void
    {
        if (self::isProtected($role)) {
            throw new Refusal('lock_out', "Removing the role $role would lock the administrator out.");
        }
        if (get_users(['role' => $role, 'number' => 1, 'fields' => 'ID']) || get_option('default_role') === $role) {
            throw new Refusal('role_in_use', "The role $role is the default, or accounts have it. Give them another first.");
        }
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        ['role' => $role, 'name' => $name, 'capabilities' => $capabilities] = $rows;
        $this->lock($type, $role);
        $this->check($type, $id, $rows);
        if ($id !== null && $id !== $role) {
            $this->remove($type, $id);
        }
        self::save(array_replace(self::all(), [$role => ['name' => $name, 'capabilities' => $capabilities]]));
        return $role;
    }

    public function remove(string $type, string $id): void
    {
        self::refuseRemoval($id);
        self::save(array_diff_key(self::all(), [$id => 0]));
    }

    private static function save(array $roles): void
    {
        OptionRow::storeArray(wp_roles()->role_key, $roles);
        wp_roles()->for_site();
    }
}
