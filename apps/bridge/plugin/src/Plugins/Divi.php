<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Plugin;

/** Divi keeps each page's CSS in wp-content/et-cache. */
final class Divi extends Plugin
{
    public function id(): string
    {
        return 'divi';
    }

    public function afterWrites(array $writes): void
    {
        if ($writes && class_exists('ET_Core_PageResource') && method_exists('ET_Core_PageResource', 'remove_static_resources')) {
            \ET_Core_PageResource::remove_static_resources('all', 'all', true);
        }
    }
}
