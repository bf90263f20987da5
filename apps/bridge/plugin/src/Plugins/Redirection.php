<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Guards\SideEffects;
use Galley\Bridge\Profiles\Plugin;

/** Its cache of matches is in the object cache, which is flushed after any table is written. */
final class Redirection extends Plugin
{
    private const APACHE_MODULE = 2;

    public function id(): string
    {
        return 'redirection';
    }

    /** The redirect for a changed slug was made where the editor changed it, and travels. */
    public function beforeWrites(bool $isCarried): void
    {
        if ($isCarried) {
            SideEffects::unhookMethods(['Red_Monitor::*']);
        }
    }

    /** Where the site's owner has had Redirection keep an .htaccess file, Apache serves redirects from that. */
    public function afterWrites(array $writes): void
    {
        $tables = array_intersect(['redirection_items', 'redirection_groups'], array_column($writes, 'type'));
        if ($tables && class_exists('Red_Module')) {
            \Red_Module::flush_by_module(self::APACHE_MODULE);
        }
    }
}
