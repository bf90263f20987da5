<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Plugin;

final class Spectra extends Plugin
{
    public function id(): string
    {
        return 'spectra';
    }

    /** A page's stored CSS also has that of its patterns, template parts and widgets, and depends on the settings. */
    public function afterWrites(array $writes): void
    {
        if ($writes && defined('UAGB_VER')) {
            delete_post_meta_by_key('_uag_page_assets');
            update_option('__uagb_asset_version', time());
        }
    }
}
