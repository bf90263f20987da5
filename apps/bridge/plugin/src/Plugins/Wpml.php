<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Overlay;
use Galley\Bridge\Profiles\Plugin;

final class Wpml extends Plugin
{
    public function id(): string
    {
        return 'wpml';
    }

    public function overlay(): Overlay
    {
        return new WpmlOverlay();
    }

    public function stores(): array
    {
        return ['translations wpml' => WpmlGroups::class, 'row icl_strings' => WpmlSlugs::class];
    }

    public function interferingClasses(): string
    {
        return '/^(SitePress$|WPML[_\\\\])/';
    }
}
