<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Profiles\Plugin;
use Galley\Bridge\Stores\Posts;

final class Acf extends Plugin
{
    public function id(): string
    {
        return 'acf';
    }

    /** A definition may be in the database, or only in a theme's files. A cloned field has its own key last. */
    public function fieldType(string $key): ?string
    {
        global $wpdb;
        $sql = "SELECT post_content FROM $wpdb->posts WHERE post_type = 'acf-field' AND post_name = %s AND " . Posts::NOT_TRASHED;
        $field = Serialized::unserialize(Database::rows($sql, [$key])[0]->post_content ?? null)[0] ?? null;
        if (! is_array($field) && function_exists('acf_get_field')) {
            $field = acf_get_field($key);
        }
        $inner = strrpos($key, '_field_');
        return $field['type'] ?? ($inner ? $this->fieldType(substr($key, $inner + 1)) : null);
    }
}
