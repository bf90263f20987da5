<?php

declare(strict_types=1);

namespace Galley\Bridge\Admin;

use Galley\Bridge\Database\Database;

/** The "Keep in Git" checkbox in the media library, for sites that manage only the attachments marked with it. */
final class KeepInGitCheckbox
{
    private const KEY = '_galley_marked';

    public static function register(): void
    {
        add_filter('attachment_fields_to_edit', static fn ($fields, $post) => self::show((array) $fields, (int) $post->ID), 10, 2);
        add_filter('attachment_fields_to_save', static fn ($post, $form) => self::save((array) $post, (array) $form), 10, 2);
    }

    /** The marked attachments among these, as the keys of an array. */
    public static function markedAmong(array $ids): array
    {
        global $wpdb;
        $sql = "SELECT post_id FROM $wpdb->postmeta WHERE meta_key = %s AND post_id IN (" . Database::idList($ids) . ')';
        return array_flip(array_column(Database::rows($sql, [self::KEY]), 'post_id'));
    }

    private static function show(array $fields, int $id): array
    {
        // An unticked box sends nothing, so a hidden field says that the form had one.
        $html = '<input type="hidden" name="attachments[%1$d][galley_form]" value="1">'
            . '<label><input type="checkbox" name="attachments[%1$d][galley_marked]" value="1"%2$s> %3$s</label>';
        $checked = checked((bool) get_post_meta($id, self::KEY, true), true, false);
        $html = sprintf($html, $id, $checked, esc_html__('Keep in Git', 'galley-bridge'));
        return $fields + ['galley_marked' => ['label' => __('Galley', 'galley-bridge'), 'input' => 'html', 'html' => $html]];
    }

    private static function save(array $post, array $form): array
    {
        if (! empty($form['galley_marked'])) {
            update_post_meta((int) $post['ID'], self::KEY, '1');
        } elseif (! empty($form['galley_form'])) {
            delete_post_meta((int) $post['ID'], self::KEY);
        }
        return $post;
    }
}
