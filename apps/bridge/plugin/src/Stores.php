<?php

declare(strict_types=1);

namespace Galley\Bridge;

/** Finds the store for a kind, and lists and reads in portions that fit a request. */
final class Stores
{
    private const LIST_ROWS = 5000;

    private Meta $meta;

    public function __construct(Meta $meta)
    {
        $this->meta = $meta;
    }

    public function of(string $kind, string $type): Store
    {
        switch ($kind) {
            case 'post':
                return $type === 'attachment' ? new Attachments($this->meta) : new Posts($this->meta);
            case 'term':
                return new Terms($this->meta);
            case 'menu':
                return new Menus($this->meta);
            case 'location':
                return new MenuLocations();
            case 'option':
                return new Options();
        }
        throw new Refusal('unknown_kind', "This bridge has no objects of the kind $kind.");
    }

    /** `$from` and `next` are a collection's place in the list and the last ID given from it. */
    public function listing(array $collections, ?array $from): array
    {
        [$at, $after] = $from ?? [0, ''];
        $pages = [];
        for ($room = self::LIST_ROWS; $at < count($collections); [$at, $after] = [$at + 1, '']) {
            $collection = $collections[$at];
            $objects = $this->of($collection['kind'], $collection['type'])->page($collection, $after, $room);
            $pages[] = ['collection' => $at, 'objects' => $objects];
            $room -= count($objects);
            if ($room <= 0) {
                return ['pages' => $pages, 'next' => [$at, end($objects)['id']]];
            }
        }
        return ['pages' => $pages, 'next' => null];
    }

    /** @return array In the order of $ids, for as many as fit: rows, null for one that is gone, or `unreadable`. */
    public function read(string $kind, string $type, array $ids): array
    {
        $store = $this->of($kind, $type);
        $objects = [];
        $bytes = 0;
        foreach (array_chunk($ids, $type === 'attachment' ? 5 : 100) as $portion) {
            $found = $store->read($type, $portion);
            foreach ($portion as $id) {
                $json = json_encode($found[$id] ?? null);
                $objects[] = $json === false ? ['unreadable' => 'its text is not valid UTF-8'] : $found[$id] ?? null;
                $bytes += strlen((string) $json);
            }
            if ($bytes > Budget::REPLY_BYTES || Budget::spent()) {
                break;
            }
        }
        return $objects;
    }
}
