<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Plugin;

final class NinjaForms extends Plugin
{
    public function id(): string
    {
        return 'ninja_forms';
    }

    public function stores(): array
    {
        return array_fill_keys(['table nf3_forms', 'table nf3_fields', 'table nf3_actions'], NinjaFormsRows::class);
    }

    public function afterWrites(array $writes): void
    {
        NinjaFormsCache::rebuild();
    }
}
