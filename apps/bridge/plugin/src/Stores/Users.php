<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;

/**
 * Accounts that have a role, except a shop's customers and the account that Galley signs in as. Passwords and sessions
 * are neither read nor written. Removing an account only takes its roles away: the account and its posts stay.
 */
final class Users extends NamedValues
{
    private const COLUMNS = [
        'login' => 'user_login', 'name' => 'display_name', 'slug' => 'user_nicename', 'email' => 'user_email', 'url' => 'user_url',
    ];
    private const META = [
        'firstName' => 'first_name', 'lastName' => 'last_name', 'nickname' => 'nickname', 'description' => 'description',
        'locale' => 'locale',
    ];

    private static function rolesKey(): string
    {
        return $GLOBALS['wpdb']->get_blog_prefix() . 'capabilities';
    }

    protected function names(array $collection): array
    {
        global $wpdb;
        $sql = "SELECT user_id FROM $wpdb->usermeta WHERE meta_key = %s AND meta_value NOT IN (%s, %s) AND user_id <> %d";
        $values = [self::rolesKey(), serialize([]), serialize(['customer' => true]), get_current_user_id()];
        return array_column(Database::rows($sql, $values), 'user_id');
    }

    protected function listingFields(string $name, array $rows, array $collection): ?array
    {
        return ['slug' => $rows['login']];
    }

    public function lock(string $type, string $id): void
    {
        global $wpdb;
        Database::lock($wpdb->users, 'ID', (int) $id);
        Database::lock($wpdb->usermeta, 'user_id', (int) $id);
        clean_user_cache((int) $id);
    }

    public function read(string $type, array $ids): array
    {
        global $wpdb;
        $list = Database::idList($ids);
        $keys = [self::rolesKey(), ...array_values(self::META)];
        $meta = [];
        $found = [];
        $sql = "SELECT user_id, meta_key, meta_value FROM $wpdb->usermeta WHERE user_id IN ($list) AND meta_key IN (";
        foreach (Database::rows($sql . Database::placeholders($keys) . ')', $keys) as $row) {
            $meta[$row->user_id][$row->meta_key] ??= (string) $row->meta_value;
        }
        foreach (Database::rows('SELECT ID, ' . implode(', ', self::COLUMNS) . " FROM $wpdb->users WHERE ID IN ($list)") as $row) {
            $roles = array_keys(array_filter(Serialized::asArray($meta[$row->ID][self::rolesKey()] ?? null)));
            if ($roles && $roles !== ['customer']) {
                $found[$row->ID] = array_map(fn ($column) => $row->$column, self::COLUMNS)
                    + array_map(fn ($key) => $meta[$row->ID][$key] ?? '', self::META)
                    + ['roles' => array_map('strval', $roles)];
            }
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        $before = $id === null ? false : self::account($id);
        if ($rows === null) {
            return;
        }
        if ($before && $before->user_login !== $rows['login']) {
            throw new Refusal('wordpress_refused', 'WordPress does not change a login.');
        }
        // Whoever registered that login must not get this account's roles.
        if (! $before && username_exists($rows['login'])) {
            throw new Refusal('login_taken', "The username {$rows['login']} already exists on this site, as another account.");
        }
        $emailOwner = empty($rows['email']) ? false : email_exists($rows['email']);
        if ($emailOwner !== false && $emailOwner !== ($before->ID ?? null)) {
            throw new Refusal('email_taken', 'Another account on this site has its e-mail address.');
        }
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        $before = $id === null ? false : self::account($id);
        $fields = wp_slash(array_map(fn ($field) => $rows[$field] ?? '', array_flip(self::COLUMNS + self::META)));
        $saved = $before
            ? wp_update_user(['ID' => $before->ID] + $fields)
            : wp_insert_user(['user_pass' => wp_generate_password(40), 'role' => ''] + $fields);
        Refusal::onError($saved);
        $user = new \WP_User($saved);
        self::setRoles($user, $rows['roles']);
        foreach (self::META as $field => $key) {
            update_user_meta($user->ID, $key, wp_slash($rows[$field] ?? ''));
        }
        return (string) $user->ID;
    }

    public function remove(string $type, string $id): void
    {
        $user = self::account($id);
        if ($user) {
            self::setRoles($user, []);
        }
    }

    /** @return \WP_User|false */
    private static function account(string $id)
    {
        if ((int) $id === get_current_user_id() || (is_multisite() && is_super_admin((int) $id))) {
            throw new Refusal('lock_out', 'The bridge leaves alone the account that Galley signs in as, and those of a network.');
        }
        return get_userdata((int) $id);
    }

    /** WordPress keeps an account's roles and its own capabilities in one list. */
    private static function setRoles(\WP_User $user, array $roles): void
    {
        $current = array_keys(array_filter($user->caps));
        foreach (array_diff($current, $roles) as $role) {
            if (wp_roles()->is_role($role)) {
                $user->remove_role($role);
            } else {
                $user->remove_cap($role);
            }
        }
        foreach (array_diff($roles, $current) as $role) {
            if (wp_roles()->is_role($role)) {
                $user->add_role($role);
            } else {
                $user->add_cap($role);
            }
        }
    }
}
