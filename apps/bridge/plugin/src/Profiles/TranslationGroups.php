<?php

declare(strict_types=1);

namespace Galley\Bridge\Profiles;

use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Site\SiteInfo;
use Galley\Bridge\Stores\NamedValues;

/** Posts or terms that translate each other. A group counts while it has two members outside the trash. */
abstract class TranslationGroups extends NamedValues
{
    /** @return array<int, array> By ID: `of`, `members` as IDs by language, and perhaps `original`. */
    abstract protected function groups(array $ids): array;

    abstract protected function link(?int $id, array $group): int;

    /** @var array<string, array<int, string>> The post type or taxonomy of each member that was read. */
    private array $types = ['post' => [], 'term' => []];

    protected function listingFields(string $name, array $rows, array $collection): ?array
    {
        $owner = $rows['members'][$rows['original'] ?? array_key_first($rows['members'])];
        $isWanted = in_array($this->types[$rows['of']][$owner], $collection['names'], true);
        return $isWanted ? ['slug' => '', 'owner' => [$rows['of'], $owner]] : null;
    }

    public function read(string $type, array $ids): array
    {
        $groups = $this->groups($ids);
        $members = fn (string $of) => array_merge([], ...array_map(
            fn ($group) => $group['of'] === $of ? array_values($group['members']) : [],
            array_values($groups)
        ));
        $known = SiteInfo::lookUp(['posts' => $members('post'), 'terms' => $members('term')]);
        $this->types = ['post' => array_column($known['posts'], 1, 0), 'term' => array_column($known['terms'], 1, 0)];
        $found = [];
        foreach ($groups as $id => $group) {
            $live = array_filter($group['members'], fn ($member) => isset($this->types[$group['of']][$member]));
            ksort($live, SORT_STRING);
            $original = isset($live[$group['original'] ?? '']) ? ['original' => $group['original']] : [];
            if (count($live) > 1) {
                $found[$id] = ['of' => $group['of'], 'members' => $live] + $original;
            }
        }
        return $found;
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $rows['members'] = array_filter($rows['members']);
        if (count($rows['members']) < 2) {
            throw new Refusal('missing_members', 'Fewer than two of its translations are on this site.');
        }
        // A group that was dissolved may have left its ID to another.
        return (string) $this->link($id !== null && $this->read($type, [$id]) ? (int) $id : null, $rows);
    }
}
