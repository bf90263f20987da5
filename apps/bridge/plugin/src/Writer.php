<?php

declare(strict_types=1);

namespace Galley\Bridge;

/** Writes a batch. Each object changes in one transaction with its index row, and only if it is as the client saw it. */
final class Writer
{
    private Stores $stores;

    public function __construct(Stores $stores)
    {
        $this->stores = $stores;
    }

    /** @return array An outcome for each write, for as many as there was time for. */
    public function write(array $writes): array
    {
        self::holdBackSideEffects();
        self::waitForOtherWriters();
        wp_defer_term_counting(true);
        $outcomes = [];
        foreach ($writes as $write) {
            try {
                $outcomes[] = Database::transaction(fn () => $this->perform($write));
            } catch (\Throwable $error) {
                $outcomes[] = ['status' => 'failed', 'message' => $error->getMessage()];
            }
            if (Budget::spent()) {
                break;
            }
        }
        wp_defer_term_counting(false);
        Database::isSqlite() || $GLOBALS['wpdb']->query("SELECT RELEASE_LOCK('" . self::lockName() . "')");
        return $outcomes;
    }

    private function perform(array $write): array
    {
        ['kind' => $kind, 'type' => $type, 'action' => $action] = $write;
        $store = $this->stores->of($kind, $type);
        $row = Index::find($write['key']);
        $id = $write['id'] ?? ($row && $row->object_id !== '' ? $row->object_id : null);
        $found = $id === null ? null : $store->fingerprint($type, $id);
        $isRepeat = $row && $row->state === $write['state'] && $row->fingerprint === (string) $found;

        if ($found !== $write['expect'] && ! $isRepeat) {
            return ['status' => 'changed'];
        }
        if ($found === $write['expect']) {
            $id = $this->change($store, $action, $type, $id, $write['rows'] ?? []);
            $found = $store->fingerprint($type, $id);
            Index::put([['id' => $id, 'fingerprint' => (string) $found, 'base' => ''] + $write]);
        }
        $rows = $action === 'put' ? $store->read($type, [$id])[$id] ?? null : null;
        return ['status' => 'written', 'id' => $id, 'fingerprint' => $found, 'rows' => $rows];
    }

    private function change(Store $store, string $action, string $type, ?string $id, array $rows): string
    {
        if ($action === 'put') {
            return $store->put($type, $id, $rows);
        }
        if ($action === 'reserve' && $store instanceof Posts) {
            return $store->reserve($type, $id);
        }
        if ($action !== 'remove' || $id === null) {
            throw new Refusal('unknown_action', "This bridge cannot $action that object.");
        }
        $store->remove($type, $id);
        return $id;
    }

    private static function holdBackSideEffects(): void
    {
        require_once ABSPATH . 'wp-admin/includes/admin.php';
        // WordPress and most plugins send no pings, newsletters or social posts during an import.
        defined('WP_IMPORTING') || define('WP_IMPORTING', true);
        remove_all_filters('pre_wp_mail');
        add_filter('pre_wp_mail', '__return_true');
        remove_action('transition_post_status', '_wp_auto_add_pages_to_menu');
        kses_remove_filters();
        ignore_user_abort(true);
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
