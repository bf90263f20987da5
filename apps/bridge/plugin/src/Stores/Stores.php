<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\Meta;
use Galley\Bridge\Http\Budget;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Media\Attachments;
use Galley\Bridge\Media\EarlierFiles;
use Galley\Bridge\Media\FontFaces;
use Galley\Bridge\Profiles\Caches;
use Galley\Bridge\Profiles\Overlaid;
use Galley\Bridge\Profiles\Plugin;
use Galley\Bridge\Sync\Index;

/** Finds the store for a kind, and lists and reads in portions that fit a request. */
final class Stores
{
    private const LIST_ROWS = 12000;
    private const STORES = [
        'post attachment' => Attachments::class,
        'post wp_font_face' => FontFaces::class,
        'post' => Posts::class,
        'file' => EarlierFiles::class,
        'term' => Terms::class,
        'menu' => Menus::class,
        'comment' => Comments::class,
        'location' => MenuLocations::class,
        'option' => Options::class,
        'mod' => ThemeMods::class,
        'sidebar' => Sidebars::class,
        'role' => Roles::class,
        'user' => Users::class,
        'row' => NamedRows::class,
    ];
    private const OVERLAID = ['post' => 'post', 'term' => 'term', 'menu' => 'term'];
    private const NAMED_BY = [
        'location' => 'location', 'option' => 'name', 'mod' => 'name', 'sidebar' => 'sidebar', 'role' => 'role', 'row' => 'name',
    ];

    /** @var Plugin[] Those that add a field to posts and terms. */
    public array $overlaying;
    /** @var Plugin[] Those whose domains the site has enabled. */
    public array $carried;
    public Caches $caches;
    private array $ignoredMeta;
    /** @var array<string, array> */
    private array $tableShapes;
    /** @var array<string, Store> */
    private array $tables = [];

    /** @param array $request `overlays`, `plugins`, `tables`, `caches`, and `ignoreMeta`: patterns of keys by type, where * is all. */
    public function __construct(array $request)
    {
        $this->overlaying = Plugin::ofDomains($request['overlays'] ?? []);
        $this->carried = Plugin::ofDomains($request['plugins'] ?? []);
        $this->caches = new Caches($request['caches'] ?? []);
        $this->ignoredMeta = $request['ignoreMeta'] ?? [];
        $this->tableShapes = array_column($request['tables'] ?? [], null, 'name');
    }

    public function of(string $kind, string $type): Store
    {
        static $classes;
        $classes ??= array_merge(self::STORES, ...array_map(fn ($plugin) => $plugin->stores(), array_values(Plugin::all())));
        if ($kind === 'table' && isset($this->tableShapes[$type])) {
            return $this->tables[$type] ??= $this->tableStore($this->tableShapes, $type, $classes);
        }
        $class = $classes["$kind $type"] ?? $classes[$kind] ?? null;
        if ($class === null) {
            throw new Refusal('unknown_kind', "This bridge has no objects of the kind $kind.");
        }
        $meta = new Meta(array_merge($this->ignoredMeta['*'] ?? [], $this->ignoredMeta[$type] ?? []));
        $store = is_subclass_of($class, NamedValues::class) ? new $class() : new $class($meta);
        foreach (isset(self::OVERLAID[$kind]) ? $this->overlaying : [] as $plugin) {
            $overlay = $plugin->overlay();
            $store = $overlay ? new Overlaid($store, $overlay, self::OVERLAID[$kind]) : $store;
        }
        return $store;
    }

    /** A table is taken out of $shapes before its owner is looked up, so that a circle of owners ends. */
    private function tableStore(array $shapes, string $name, array $classes): NumberedRows
    {
        [$shape, $others] = [$shapes[$name], array_diff_key($shapes, [$name => true])];
        $owner = $shape['belongsTo']['table'] ?? '';
        $class = $classes["table $name"] ?? NumberedRows::class;
        return new $class($shape, isset($others[$owner]) ? $this->tableStore($others, $owner, $classes) : null);
    }

    /** The ID that these rows give their object, for the kinds that go by name. */
    public static function nameIn(string $kind, array $rows): ?string
    {
        return $rows[self::NAMED_BY[$kind] ?? ''] ?? null;
    }

    /** @return array For each write, for as many as there was time for: why it would be refused, or null. */
    public function check(array $writes): array
    {
        [$index, $refusals] = [Index::find(array_column($writes, 'key')), []];
        do {
            ['kind' => $kind, 'type' => $type, 'id' => $id] = $write = $writes[count($refusals)];
            $id ??= ($index[$write['key']]->object_id ?? '') ?: null;
            try {
                $this->of($kind, $type)->check($type, $id, $write['rows'] ?? null);
                $refusals[] = null;
            } catch (Refusal $refusal) {
                $refusals[] = ['code' => $refusal->reason, 'message' => $refusal->getMessage()];
            }
        } while (count($refusals) < count($writes) && ! Budget::isSpent());
        return $refusals;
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
        foreach (array_chunk($ids, $kind === 'file' || in_array($type, ['attachment', FontFaces::TYPE], true) ? 5 : 100) as $portion) {
            $found = $store->read($type, $portion);
            foreach ($portion as $id) {
                $json = json_encode($found[$id] ?? null);
                $objects[] = $json === false ? ['unreadable' => 'its text is not valid UTF-8'] : $found[$id] ?? null;
                $bytes += strlen((string) $json);
            }
            if ($bytes > Budget::REPLY_BYTES || Budget::isSpent()) {
                break;
            }
        }
        return $objects;
    }
}
