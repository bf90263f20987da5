<?php

/**
 * Installs the WordPress in the present folder at SITE_URL, unless it is installed, and activates the bridge.
 * It prints a new application password of `admin`, and nothing else, so that it can be piped to `galley site add`.
 */

// phpcs:disable PSR1.Files.SideEffects

declare(strict_types=1);

define('WP_INSTALLING', true);
define('WP_SITEURL', (string) getenv('SITE_URL'));
$_SERVER['HTTP_HOST'] = (string) parse_url(WP_SITEURL, PHP_URL_HOST);
ini_set('display_errors', 'stderr');

require getcwd() . '/wp-load.php';
require ABSPATH . 'wp-admin/includes/upgrade.php';

if (! is_blog_installed()) {
    add_filter('pre_wp_mail', '__return_false');
    $password = wp_generate_password(20, false);
    wp_install('A site to try Galley on', 'admin', 'admin@example.test', false, '', $password);
    fwrite(STDERR, 'Sign in at ' . WP_SITEURL . "/wp-admin/ as admin, with the password $password\n");
}

$refusal = activate_plugin('galley-bridge/galley-bridge.php');
if (is_wp_error($refusal)) {
    fwrite(STDERR, $refusal->get_error_message() . "\n");
    exit(1);
}

$name = 'Galley ' . wp_generate_uuid4();
echo WP_Application_Passwords::create_new_application_password(get_user_by('login', 'admin')->ID, ['name' => $name])[0];
