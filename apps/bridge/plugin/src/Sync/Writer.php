<?php

declare(strict_types=1);

namespace Galley\Bridge\Sync;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Editors\OpenCopies;
use Galley\Bridge\Editors\WriteUnderEditors;
use Galley\Bridge\Guards\SideEffects;
use Galley\Bridge\Http\Budget;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Stores\Posts;
use Galley\Bridge\Stores\Store;
use Galley\Bridge\Stores\Stores;

/**
 * Writes a batch. Each object changes in one transaction with its index row, and only if it is as the client saw it.
 * New objects, which nobody else can be editing, share a transaction, since each commit waits for the disk.
 */
final class Writer
{
    private const SHARED_TRANSACTION = 100;

    private Stores $stores;
    /** @var array<string, object> */
    private array $index = [];

    public function __construct(Stores $stores)
    {
        $this->stores = $stores;
    }

    /** @return array An outcome for each write, for as many as there was time for. */
    public function write(array $writes): array
    {
        SideEffects::holdBack($this->stores->overlaying, $this->stores->carried);
        self::waitForOtherWriters();
        OpenCopies::install();
        // Read ahead, since the first read in a transaction fixes what it sees, and that must come after its locks.
        $this->index = Index::find(array_column($writes, 'key'));
        $mayShare = count($writes) > 1 && Database::canRollBack();
        wp_defer_term_counting(true);
        $outcomes = [];
        do {
            $new = $mayShare ? $this->newObjects(array_slice($writes, count($outcomes), self::SHARED_TRANSACTION)) : [];
            array_push($outcomes, ...(count($new) > 1 ? $this->createAll($new) : [$this->attempt($writes[count($outcomes)])]));
        } while (count($outcomes) < count($writes) && ! Budget::isSpent());
        Database::transaction(fn () => [wp_defer_term_counting(false)]);
        $this->stores->caches->clearAfter($writes, $outcomes);
        if (! Database::isSqlite()) {
            $GLOBALS['wpdb']->query("SELECT RELEASE_LOCK('" . self::lockName() . "')");
        }
        return $outcomes;
    }

    /** The ID that the client saw, or else the one that the item had before it was removed or written. */
    private function idOf(array $write): ?string
    {
        $known = $this->index[$write['key']]->object_id ?? '';
        return $write['id'] ?? ($known === '' ? null : $known);
    }

    private function attempt(array $write): array
    {
        try {
            return Database::transaction(fn () => $this->perform($write));
        } catch (\Throwable $error) {
            return ['status' => 'failed', 'message' => $error->getMessage()];
        }
    }

    private function perform(array $write): array
    {
        ['kind' => $kind, 'type' => $type] = $write;
        $store = $this->stores->of($kind, $type);
        // Settings have no numbers: one that somebody has just made is found by its name.
        $id = $write['id'] ?? Stores::nameIn($kind, $write['rows'] ?? []) ?? $this->idOf($write);
        if ($id !== null) {
            $store->lock($type, $id);
        }
        $found = $id === null ? null : $store->fingerprints($type, [$id])[$id] ?? null;
        $row = $this->index[$write['key']] ?? null;
        $isRepeat = $row && $row->state === $write['state'] && $row->fingerprint === (string) $found;

        if ($found === $write['expect']) {
            return $this->finish($store, [['id' => $this->change($store, $id, $write)] + $write])[0];
        }
        $rows = $found === null ? null : $store->read($type, [$id])[$id] ?? null;
        return ['status' => $isRepeat ? 'written' : 'changed', 'id' => $id, 'fingerprint' => $found, 'rows' => $rows];
    }

    private function change(Store $store, ?string $id, array $write): string
    {
        $change = fn () => $this->act($store, $id, $write);
        return $write['kind'] === 'post' ? WriteUnderEditors::run($store, (int) $id, $write, $change) : $change();
    }

    private function act(Store $store, ?string $id, array $write): string
    {
        ['action' => $action, 'type' => $type] = $write;
        if ($action === 'put') {
            return $store->put($type, $id, $write['rows']);
        }
        if ($action === 'reserve' && $write['kind'] === 'post') {
            return Posts::reserve($type, $id);
        }
        if ($action === 'remove' && $write['expect'] === null) {
            return (string) $id;
        }
        if ($action !== 'remove' || $id === null) {
            throw new Refusal('unknown_action', "This bridge cannot $action that object.");
        }
        $store->remove($type, $id);
        return $id;
    }

    /** Puts the objects of these writes in the index as they are now, and reads them back. */
    private function finish(Store $store, array $writes): array
    {
        [$type, $ids] = [$writes[0]['type'], array_column($writes, 'id')];
        $fingerprints = $store->fingerprints($type, $ids);
        $rows = $writes[0]['action'] === 'put' ? $store->read($type, $ids) : [];
        // With an index row and no object, the next commit would take it for deleted.
        if ($writes[0]['action'] === 'put' && count($fingerprints) < count($writes)) {
            throw new Refusal('not_kept', 'The site did not keep it. A plugin may have removed it as it was saved.');
        }
        Index::put(array_map(fn ($write) => ['fingerprint' => $fingerprints[$write['id']] ?? '', 'base' => ''] + $write, $writes));
        return array_map(fn ($id) => [
            'status' => 'written',
            'id' => $id,
            'fingerprint' => $fingerprints[$id] ?? null,
            'rows' => $rows[$id] ?? null,
        ], $ids);
    }

    /** The writes from the first on that make objects of one type, and touch nothing but the database. */
    private function newObjects(array $writes): array
    {
        $shape = fn ($write) => [$write['action'], $write['kind'], $write['type']];
        $hasFile = fn ($write) => isset($write['rows']['file']);
        $new = [];
        foreach ($writes as $write) {
            $isNew = $write['expect'] === null && $this->idOf($write) === null && ! $hasFile($write);
            if (! $isNew || ! in_array($write['kind'], ['post', 'term', 'comment'], true) || $shape($write) !== $shape($writes[0])) {
                break;
            }
            $new[] = $write;
        }
        return $new;
    }

    /** If any of them fails, they are all taken back and made one at a time. */
    private function createAll(array $writes): array
    {
        $made = [];
        try {
            return Database::transaction(function () use ($writes, &$made): array {
                $store = $this->stores->of($writes[0]['kind'], $writes[0]['type']);
                foreach ($writes as $write) {
                    $made[] = ['id' => $this->change($store, null, $write)] + $write;
                    // A plugin may have ended the transaction, so no object is without its row for long.
                    Index::put([['fingerprint' => '', 'base' => ''] + end($made)]);
                    if (Budget::isSpent()) {
                        break;
                    }
                }
                return $this->finish($store, $made);
            });
        } catch (\Throwable $error) {
            $this->index = Index::find(array_column($writes, 'key')) + $this->index;
            return array_map([$this, 'attempt'], array_slice($writes, 0, count($made) + 1));
        }
    }

    private static function lockName(): string
    {
        return 'galley_' . md5($GLOBALS['wpdb']->dbname . $GLOBALS['wpdb']->prefix);
    }

    /** A retry may arrive while the request that it repeats is still running. */
    private static function waitForOtherWriters(): void
    {
        if (! Database::isSqlite() && $GLOBALS['wpdb']->get_var("SELECT GET_LOCK('" . self::lockName() . "', 15)") === '0') {
            throw new Refusal('busy', 'Another apply is writing to this site.');
        }
    }
}
