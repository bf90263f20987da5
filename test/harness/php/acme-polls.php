<?php

/**
 * Plugin Name: Acme Polls
 * Description: The made-up plugin of the manual's "Adding a plugin".
 */

declare(strict_types=1);

function acme_polls_install(): void
{
    global $wpdb;
    $id = 'id BIGINT AUTO_INCREMENT PRIMARY KEY';
    $wpdb->query("CREATE TABLE {$wpdb->prefix}acme_polls
        ($id, question TEXT, settings TEXT, is_open INT DEFAULT 1, views INT DEFAULT 0)");
    $wpdb->query("CREATE TABLE {$wpdb->prefix}acme_poll_answers ($id, poll_id BIGINT, label TEXT, votes INT DEFAULT 0)");
    $wpdb->query("CREATE TABLE {$wpdb->prefix}acme_poll_voters ($id, poll_id BIGINT, email TEXT)");
}

function acme_poll_add(string $question, array $answers, int $thanksPage = 0): int
{
    global $wpdb;
    $wpdb->insert("{$wpdb->prefix}acme_polls", ['question' => $question, 'settings' => json_encode(['thanks_page' => $thanksPage])]);
    $id = $wpdb->insert_id;
    foreach ($answers as $label) {
        $wpdb->insert("{$wpdb->prefix}acme_poll_answers", ['poll_id' => $id, 'label' => $label]);
    }
    return $id;
}

function acme_poll_vote(string $label, string $email): void
{
    global $wpdb;
    $wpdb->query($wpdb->prepare("UPDATE {$wpdb->prefix}acme_poll_answers SET votes = votes + 1 WHERE label = %s", $label));
    $wpdb->insert("{$wpdb->prefix}acme_poll_voters", ['email' => $email]);
}

function acme_poll_show(array $attributes): string
{
    global $wpdb;
    $id = (int) $attributes['id'];
    $wpdb->query("UPDATE {$wpdb->prefix}acme_polls SET views = views + 1 WHERE id = $id");
    $html = get_transient("acme_poll_$id");
    $poll = $wpdb->get_row("SELECT * FROM {$wpdb->prefix}acme_polls WHERE id = $id");
    if ($html === false && $poll) {
        $answers = $wpdb->get_col("SELECT label FROM {$wpdb->prefix}acme_poll_answers WHERE poll_id = $id ORDER BY id");
        $thanks = get_post_field('post_name', json_decode($poll->settings)->thanks_page ?: -1);
        $html = '<form class="poll">' . esc_html(implode('|', [$poll->question, ...$answers, $thanks])) . '</form>';
        set_transient("acme_poll_$id", $html);
    }
    return (string) $html;
}

register_activation_hook(__FILE__, 'acme_polls_install');
add_shortcode('acme_poll', 'acme_poll_show');
