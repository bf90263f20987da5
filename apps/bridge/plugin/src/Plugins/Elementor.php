<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Plugin;

final class Elementor extends Plugin
{
    public function id(): string
    {
        return 'elementor';
    }

    public function afterWrites(array $writes): void
    {
        if (class_exists('Elementor\Plugin', false) && isset(\Elementor\Plugin::$instance->files_manager)) {
            \Elementor\Plugin::$instance->files_manager->clear_cache();
        }
    }
}
