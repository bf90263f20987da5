<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Plugin;

/** Beaver Builder makes a layout's CSS and script only when their files are missing. */
final class BeaverBuilder extends Plugin
{
    public function id(): string
    {
        return 'beaver_builder';
    }

    /** One layout's files also hold its templates and the global settings, so all of them go. */
    public function afterWrites(array $writes): void
    {
        if ($writes && class_exists('FLBuilderModel') && method_exists('FLBuilderModel', 'delete_asset_cache_for_all_posts')) {
            \FLBuilderModel::delete_asset_cache_for_all_posts();
        }
    }
}
