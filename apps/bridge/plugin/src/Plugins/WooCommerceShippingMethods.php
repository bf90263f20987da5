<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Stores\NumberedRows;

/** A zone's shipping method keeps its costs in an option that is named after its row. That travels as the column `settings`. */
final class WooCommerceShippingMethods extends NumberedRows
{
    private static function optionOf(array $row): string
    {
        return "woocommerce_{$row['method_id']}_{$row['instance_id']}_settings";
    }

    protected function cellsOf(array $row): array
    {
        return parent::cellsOf($row) + ['settings' => OptionRow::raw(self::optionOf($row))];
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        if ($rows !== null) {
            if (! preg_match('/^[\w-]{1,100}$/D', $rows['columns']['method_id'] ?? '')) {
                throw new Refusal('unknown_method', 'It names no shipping method.');
            }
            Serialized::refuseUnsafe($rows['columns']['settings'] ?? null, 'The column settings');
            unset($rows['columns']['settings']);
        }
        parent::check($type, $id, $rows);
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $id = parent::put($type, $id, $rows);
        $option = self::optionOf(['instance_id' => $id] + $rows['columns']);
        if (isset($rows['columns']['settings'])) {
            OptionRow::store($option, $rows['columns']['settings']);
        } else {
            delete_option($option);
        }
        return $id;
    }

    public function remove(string $type, string $id): void
    {
        foreach ($this->table->where('instance_id', [$id]) as $row) {
            delete_option(self::optionOf($row));
        }
        parent::remove($type, $id);
    }
}
