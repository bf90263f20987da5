import type { OutputOf } from '@galley/sync';
import { Button, Group, Stack, Text } from '@mantine/core';
import { Link, useParams } from 'react-router';
import { useApi, useApiMutation } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Copyable } from '../parts/Copyable.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Page, Section } from '../parts/Page.tsx';
import { Tag } from '../parts/Tag.tsx';
import { counted } from '../parts/wording.ts';
import { AddProfile } from '../rules/AddProfile.tsx';
import { AddRule } from '../rules/AddRule.tsx';
import { RuleList } from '../rules/RuleList.tsx';
import { paths } from '../shell/paths.ts';
import { OPTION } from './Allowances.tsx';

type Found = OutputOf<'discover'>;

const PLACES: Record<string, string> = {
  postMeta: 'Custom field',
  termMeta: 'Term field',
  commentMeta: 'Comment field',
  option: 'Option',
  themeMod: 'Theme setting',
  widget: 'Widget',
  block: 'Block',
  shortcode: 'Shortcode',
  column: 'Column',
  postContent: 'Content of',
  query: 'Link parameter',
};

export function Discovery() {
  const { site = '' } = useParams();
  // It reads the whole site, so it does not follow the refreshes of other views.
  const query = useApi('discover', { site }, { staleTime: 'static', gcTime: 0 });
  const settings = useApi('getSite', { site }).data;
  const back = (
    <Button variant="default" component={Link} to={paths.siteSettings(site)}>
      Site settings
    </Button>
  );
  return (
    <Page
      title={`Not tracked on ${site}`}
      lead="What plugins keep that Galley has no rule for. The proposed rules are guesses, so add only those that are right."
      actions={back}
      width={900}
    >
      <Loaded query={query} what="the whole site">
        {({ options, references, tables, tags }) => (
          <>
            <Options site={site} groups={options} />
            <References site={site} references={references} />
            <Tables site={site} tables={tables} />
            <Tags tags={tags} />
          </>
        )}
      </Loaded>
      {settings && <RuleList site={settings} />}
    </Page>
  );
}

function Options({ site, groups }: { site: string; groups: Found['options'] }) {
  const allowances = useApi('listAllowances', { site }).data?.allowances ?? [];
  const change = useApiMutation('changeAllowances');
  return (
    <Section
      title="Plugins’ settings"
      lead="These stay on this site. To track them, add the rule; then, on each site, allow them and tick “Options named in galley.json”."
    >
      {groups.length === 0 && <Text size="sm">None were found.</Text>}
      <Problem error={change.error} />
      {groups.map(({ plugin, rule }) => {
        const grant = rule.options.map((name) => OPTION + name).filter((one) => !allowances.includes(one));
        return (
          <Stack key={plugin} className="well" role="group" aria-label={plugin} gap={6}>
            <Group justify="space-between">
              <Text size="sm">
                <b>{plugin}</b> · {counted(rule.options.length, 'option')}
              </Text>
              {grant.length === 0 ? (
                <Tag tone="added">Allowed</Tag>
              ) : (
                <Action needs="admin" size="xs" variant="default" onClick={() => change.mutate({ site, grant })}>
                  Allow on {site}
                </Action>
              )}
            </Group>
            <Copyable>{`"options": ${JSON.stringify(rule.options).replaceAll('","', '", "')}`}</Copyable>
            <Group>
              <AddRule rule={rule} sites={[site]} />
            </Group>
          </Stack>
        );
      })}
    </Section>
  );
}

function References({ site, references }: Pick<Found, 'site' | 'references'>) {
  return (
    <Section
      title="Numbers that look like IDs"
      lead="Each site numbers its content itself, so on another site these would point at the wrong thing. Add the rule for those that are IDs."
    >
      {references.length === 0 && <Text size="sm">None were found.</Text>}
      {references.map(({ rule, further, otherwise, items, example }) => {
        const [place = '', name] = Object.entries(rule)[0] ?? [];
        return (
          <Stack key={JSON.stringify([rule, further])} className="well" gap={6} style={{ overflowWrap: 'anywhere' }}>
            <Text size="sm">
              <b>
                {PLACES[place] ?? place} {name}
              </b>{' '}
              · {counted(items, 'item')}
            </Text>
            <Text size="sm" c="dimmed">
              In {example.path}, {example.id} {example.meaning}
              {otherwise.map((entity) => `, or a ${entity}`)}.
            </Text>
            <Copyable>{JSON.stringify({ ...rule, ...further })}</Copyable>
            <Group>
              {rule.to?.startsWith('table:') ? (
                <AddProfile sites={[site]} />
              ) : (
                <AddRule rule={{ references: [{ ...rule, ...further }] }} sites={[site]} />
              )}
            </Group>
          </Stack>
        );
      })}
    </Section>
  );
}

function Tables({ site, tables }: Pick<Found, 'site' | 'tables'>) {
  return (
    <Section
      title="Plugins’ tables"
      lead="A table’s rows travel only if a profile carries it. Entries, orders and logs should stay where they are."
    >
      {tables.length === 0 && <Text size="sm">None were found.</Text>}
      {tables.map(({ name, rows, profile }) => (
        <Text key={name} size="sm" style={{ overflowWrap: 'anywhere' }}>
          <b>{name}</b> · {counted(rows, 'row')} · {profile ? `in the profile ${profile}` : 'stays on this site'}
        </Text>
      ))}
      {tables.some(({ profile }) => !profile) && (
        <Group>
          <AddProfile sites={[site]} />
        </Group>
      )}
    </Section>
  );
}

function Tags({ tags }: Pick<Found, 'tags'>) {
  return (
    <Section
      title="Shortcodes and blocks with no rule"
      lead="They travel as they are, which is right unless they hold an ID."
    >
      {tags.length === 0 && <Text size="sm">None were found.</Text>}
      {tags.map(({ place, name, items, example }) => (
        <Text key={`${place} ${name}`} size="sm" style={{ overflowWrap: 'anywhere' }}>
          <b>
            {PLACES[place]} {name}
          </b>{' '}
          · {counted(items, 'item')}, such as {example}
        </Text>
      ))}
    </Section>
  );
}
