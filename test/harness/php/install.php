<?php

declare(strict_types=1);

const INSTALL_DATE = '2024-01-01 09:00:00';

function install_wordpress(string $url, string $password, ?string $charset): void
{
    global $wpdb;

    require_once ABSPATH . 'wp-admin/includes/upgrade.php';
    wp_install('Test Site', 'admin', 'admin@example.test', true, '', wp_slash($password));
    update_option('siteurl', $url);
    update_option('home', $url);

    // WordPress upgrades a DB_CHARSET of utf8 to utf8mb4 by itself, so an old site's tables take a conversion.
    foreach ($charset === null ? [] : $wpdb->tables() as $table) {
        query_or_throw("ALTER TABLE $table CONVERT TO CHARACTER SET $charset");
    }
}

/** Returns the administrator's application password. */
function settle_site(string $password, string $permalinks): string
{
    fix_install_dates();
    if (TEST_SITE_FIRST_ID > 0) {
        move_next_ids(TEST_SITE_FIRST_ID);
    }
    or_throw(wp_insert_user([
        'user_login' => 'editor',
        'user_pass' => $password,
        'user_email' => 'editor@example.test',
        'role' => 'editor',
    ]));

    $GLOBALS['wp_rewrite']->set_permalink_structure($permalinks);
    // The next request rebuilds the rules, with the post types registered under the new structure.
    delete_option('rewrite_rules');

    return or_throw(WP_Application_Passwords::create_new_application_password(1, ['name' => 'Galley']))[0];
}

function fix_install_dates(): void
{
    global $wpdb;

    $date = "'" . INSTALL_DATE . "'";
    query_or_throw(
        "UPDATE $wpdb->posts
         SET post_date = $date, post_date_gmt = $date, post_modified = $date, post_modified_gmt = $date"
    );
    query_or_throw("UPDATE $wpdb->comments SET comment_date = $date, comment_date_gmt = $date");
}

/** A row that comes and goes moves the counter on MariaDB and SQLite alike. */
function move_next_ids(int $firstId): void
{
    global $wpdb;

    $columns = ['posts' => 'ID', 'terms' => 'term_id', 'term_taxonomy' => 'term_taxonomy_id', 'users' => 'ID'];
    foreach (TestSite\ID_OFFSETS as $name => $offset) {
        $row = [$columns[$name] => $firstId + $offset - 1];
        if (!$wpdb->insert($wpdb->$name, $row)) {
            throw new RuntimeException("Cannot start the IDs of $name above $firstId: $wpdb->last_error");
        }
        $wpdb->delete($wpdb->$name, $row);
    }
}

function query_or_throw(string $sql): void
{
    global $wpdb;

    if ($wpdb->query($sql) === false) {
        throw new RuntimeException("$wpdb->last_error: $sql");
    }
}
