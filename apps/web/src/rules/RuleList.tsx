import { Code, Group, Text } from '@mantine/core';
import { start } from '../api/operations.ts';
import { useApi } from '../api/queries.ts';
import type { Site } from '../api/types.ts';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';
import { placeName, placeOf } from '../shell/paths.ts';
import { AddProfile } from './AddProfile.tsx';
import { useRulesChange } from './rules-change.ts';

type Removal = { rules: Record<string, unknown> } | { id: string };

/** The rules and profiles that a site's branch has, each with a way to remove it. */
export function RuleList({ site }: { site: Site }) {
  const remove = useRulesChange<Removal>(
    [site.name],
    (place, one) =>
      'id' in one ? start('removeProfile', { ...place, ...one }) : start('removeRules', { ...place, ...one }),
    { done: 'It is removed.' },
  );
  const row = (text: string, removal: Removal) => (
    <Group key={text} role="group" aria-label={text} justify="space-between" wrap="nowrap">
      <Code style={{ overflowWrap: 'anywhere' }}>{text}</Code>
      <ConfirmButton
        flex="none"
        size="xs"
        variant="default"
        question="Remove this rule?"
        consequence={`${text} then no longer holds for any site on ${placeName(site)}.`}
        onConfirm={() => remove.mutate(removal)}
      >
        Remove
      </ConfirmButton>
    </Group>
  );
  return (
    <Section title="Rules and profiles" lead={`What ${placeName(site)} has already. Each change is a commit.`}>
      <Problem error={remove.error} />
      <Loaded query={useApi('listRules', placeOf(site))} what="the rules">
        {({ rules, profiles }) => {
          const rows = [
            ...Object.entries(rules).flatMap(([field, value]) =>
              [value].flat().map((entry) =>
                row(`${field}: ${JSON.stringify(entry)}`, {
                  rules: { [field]: Array.isArray(value) ? [entry] : entry },
                }),
              ),
            ),
            ...profiles.map(({ id, path }) => row(path, { id })),
          ];
          return rows.length > 0 ? rows : <Text size="sm">There are none yet, besides Galley’s own.</Text>;
        }}
      </Loaded>
      <Group>
        <AddProfile sites={[site.name]} />
      </Group>
    </Section>
  );
}
