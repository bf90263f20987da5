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
                'title' => esc_html("Galley: {$summary['text']}"),
                'href' => $summary['link'],
                'meta' => ['title' => 'Checked ' . human_time_diff($summary['checkedAt']) . ' ago'],
            ]);
        }
    }
}
