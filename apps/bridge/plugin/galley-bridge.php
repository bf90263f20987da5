<?php

/**
 * Plugin Name: Galley Bridge
 * Description: Lets Galley keep this site's content in Git, and lets editors send pages to the live site.
 * Version: 0.1.0
 * Requires at least: 6.1
 * Requires PHP: 7.4
 * License: GPL-2.0-or-later
 * Text Domain: galley-bridge
 * Update URI: false
 */

declare(strict_types=1);

namespace Galley\Bridge;

use Galley\Bridge\Admin\AdminBar;
use Galley\Bridge\Admin\Command;
use Galley\Bridge\Admin\EditorPanel;
use Galley\Bridge\Admin\KeepInGitCheckbox;
use Galley\Bridge\Admin\PostList;
use Galley\Bridge\Admin\SettingsPage;
use Galley\Bridge\Copies\Identity;
use Galley\Bridge\Editors\OpenEditors;
use Galley\Bridge\Guards\Access;
use Galley\Bridge\Http\Routes;
use Galley\Bridge\Site\ActivePlugins;
use Galley\Bridge\Site\Counters;
use Galley\Bridge\Sync\Index;

defined('ABSPATH') || exit;

spl_autoload_register(static function (string $class): void {
    if (! preg_match('/^Galley\\\\Bridge\\\\(\w+)\\\\(\w+)$/', $class, $parts)) {
        return;
    }
    $file = __DIR__ . "/src/$parts[1]/$parts[2].php";
    if (is_file($file)) {
        require $file;
    }
});

Access::restoreCredentials();
OpenEditors::watch();
Identity::watch(__FILE__);
Counters::watch();
ActivePlugins::watch();
register_activation_hook(__FILE__, static fn () => Index::install());
add_action('rest_api_init', [Routes::class, 'register']);
add_action('deleted_post', static function ($id, $post = null): void {
    if (($post->post_type ?? '') !== 'revision') {
        Index::forget('post', (int) $id);
    }
}, 10, 2);
add_action('deleted_comment', static fn ($id) => Index::forget('comment', (int) $id));
add_action('admin_bar_menu', [AdminBar::class, 'show'], 100);
KeepInGitCheckbox::register();
EditorPanel::register();
if (is_admin()) {
    PostList::register();
    SettingsPage::register();
}
Command::register();
