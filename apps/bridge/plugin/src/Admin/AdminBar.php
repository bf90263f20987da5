<?php

declare(strict_types=1);

namespace Galley\Bridge\Admin;

/** Shows the summary that Galley last sent. It makes no request, and compares nothing. */
final class AdminBar
{
    private const OPTION = 'galley_summary';

    public static function store(array $summary): array
    {
        $link = esc_url_raw($summary['link'], ['http', 'https']);
        $stored = ['link' => $link, 'text' => (string) $summary['text'], 'checkedAt' => (int) $summary['checkedAt']];
        if ($link === '') {
            delete_option(self::OPTION);
        } else {
            update_option(self::OPTION, $stored, false);
        }
        return ['shown' => $link !== ''];
    }

    public static function show(\WP_Admin_Bar $bar): void
    {
        $summary = current_user_can('edit_others_posts') ? get_option(self::OPTION) : false;
        if (is_array($summary)) {
            $bar->add_node([
                'id' => 'galley',
                /* translators: %s: what Galley found, such as "up to date". */
                'title' => esc_html(sprintf(__('Galley: %s', 'galley-bridge'), $summary['text'])),
                'href' => $summary['link'],
                /* translators: %s: a length of time, such as "2 mins". */
                'meta' => ['title' => sprintf(__('Checked %s ago', 'galley-bridge'), human_time_diff($summary['checkedAt']))],
            ]);
        }
    }
}
