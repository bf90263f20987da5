<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Profiles\TranslationGroups;

/** A group is a term whose description lists its members by language, beside whatever else Polylang keeps there. */
final class PolylangGroups extends TranslationGroups
{
    private const TAXONOMIES = "('post_translations', 'term_translations')";

    protected function names(array $collection): array
    {
        global $wpdb;
        $rows = Database::rows("SELECT term_id FROM $wpdb->term_taxonomy WHERE taxonomy IN " . self::TAXONOMIES);
        return array_column($rows, 'term_id');
    }

    public function lock(string $type, string $id): void
    {
        Database::lock($GLOBALS['wpdb']->term_taxonomy, 'term_id', (int) $id);
    }

    protected function groups(array $ids): array
    {
        global $wpdb;
        $languages = array_flip(array_column(Database::rows("SELECT t.slug FROM $wpdb->terms t
            JOIN $wpdb->term_taxonomy x ON x.term_id = t.term_id WHERE x.taxonomy = 'language'"), 'slug'));
        $sql = "SELECT term_id, taxonomy, description FROM $wpdb->term_taxonomy WHERE taxonomy IN " . self::TAXONOMIES;
        $groups = [];
        foreach (Database::rows("$sql AND term_id IN (" . Database::idList($ids) . ')') as $row) {
            $entries = Serialized::asArray($row->description);
            $members = array_map('intval', array_intersect_key($entries, $languages));
            $others = array_diff_key($entries, $members);
            $groups[$row->term_id] = ['of' => substr($row->taxonomy, 0, 4), 'members' => $members, 'others' => $others];
        }
        return $groups;
    }

    protected function link(?int $id, array $group): int
    {
        ['of' => $of, 'members' => $members] = $group;
        $former = wp_get_object_terms(array_values($members), "{$of}_translations", ['fields' => 'ids']);
        Refusal::onError($former);
        foreach ($this->groups(array_diff($former, [$id])) as $other => $was) {
            $this->setMembers($other, $of, array_diff($was['members'], $members));
        }
        $made = $id === null ? wp_insert_term(uniqid('pll_'), "{$of}_translations") : ['term_id' => $id];
        Refusal::onError($made);
        $this->setMembers((int) $made['term_id'], $of, $members);
        return (int) $made['term_id'];
    }

    private function setMembers(int $id, string $of, array $members): void
    {
        global $wpdb;
        $taxonomy = "{$of}_translations";
        if (! $members) {
            Refusal::onError(wp_delete_term($id, $taxonomy));
            return;
        }
        $before = $this->groups([$id])[$id];
        foreach (array_diff($before['members'], $members) as $member) {
            Refusal::onError(wp_remove_object_terms($member, $id, $taxonomy));
        }
        foreach ($members as $member) {
            Refusal::onError(wp_set_object_terms($member, [$id], $taxonomy));
        }
        $description = ['description' => serialize($members + $before['others'])];
        Database::check($wpdb->update($wpdb->term_taxonomy, $description, ['term_id' => $id, 'taxonomy' => $taxonomy]) !== false);
        clean_term_cache($id, $taxonomy);
    }

    public function remove(string $type, string $id): void
    {
        $this->setMembers((int) $id, $this->groups([$id])[$id]['of'], []);
    }
}
