<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Overlay;
use Galley\Bridge\Profiles\Plugin;

final class TablePress extends Plugin
{
    public function id(): string
    {
        return 'tablepress';
    }

    public function overlay(): Overlay
    {
        return new TablePressIds();
    }

    public function afterPost(int $id, string $type): void
    {
        if ($type === TablePressIds::POST_TYPE) {
            self::clearOutput(TablePressIds::enter($id));
        }
    }

    public function afterTrashing(\WP_Post $post): void
    {
        if ($post->post_type === TablePressIds::POST_TYPE) {
            self::clearOutput(TablePressIds::withdraw($post->ID));
        }
    }

    private static function clearOutput(string $publicId): void
    {
        if (class_exists('TablePress', false) && isset(\TablePress::$model_table)) {
            \TablePress::$model_table->invalidate_table_output_cache($publicId);
        }
    }
}
