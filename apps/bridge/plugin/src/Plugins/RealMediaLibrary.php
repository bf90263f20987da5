<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Overlay;
use Galley\Bridge\Profiles\Plugin;

final class RealMediaLibrary extends Plugin
{
    public function id(): string
    {
        return 'real_media_library';
    }

    public function overlay(): Overlay
    {
        return new RealMediaLibraryFolders();
    }
}
