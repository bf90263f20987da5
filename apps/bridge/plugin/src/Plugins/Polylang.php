<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Overlay;
use Galley\Bridge\Profiles\Plugin;

final class Polylang extends Plugin
{
    public function id(): string
    {
        return 'polylang';
    }

    public function overlay(): Overlay
    {
        return new PolylangOverlay();
    }

    public function stores(): array
    {
        return ['language' => PolylangLanguages::class, 'translations polylang' => PolylangGroups::class];
    }

    public function interferingClasses(): string
    {
        return '/^(PLL_|WP_Syntex\\\\Polylang\\\\)/';
    }
}
