<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Profiles\Plugin;

final class GeneratePress extends Plugin
{
    public function id(): string
    {
        return 'generatepress';
    }

    /** Without the time of its last update, the theme writes its CSS file again. */
    public function afterWrites(array $writes): void
    {
        $css = OptionRow::asArray('generatepress_dynamic_css_data');
        if (isset($css['updated_time'])) {
            update_option('generatepress_dynamic_css_data', array_diff_key($css, ['updated_time' => 0]));
        }
    }
}
