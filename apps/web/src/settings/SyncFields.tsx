import { NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import type { Site } from '../api/types.ts';

const MODES = [
  { value: 'both', label: 'Sends and receives changes' },
  { value: 'push_only', label: 'Only sends: never written to' },
  { value: 'pull_only', label: 'Only receives: never committed from' },
];

const MEDIA = [
  { value: 'referenced', label: 'Files that content uses' },
  { value: 'marked', label: 'Files marked in the media library' },
  { value: 'all', label: 'The whole media library' },
];

type Choices = Pick<Site, 'repo' | 'branch' | 'mode' | 'attachments'>;

export const syncChoices = (text: (name: string) => string | undefined): Partial<Choices> => ({
  repo: text('repo'),
  branch: text('branch'),
  mode: text('mode') as Site['mode'],
  attachments: text('attachments') as Site['attachments'],
});

export function SyncFields({ site }: { site: Choices }) {
  return (
    <SimpleGrid cols={2}>
      <TextInput name="repo" label="Repository" defaultValue={site.repo} />
      <TextInput name="branch" label="Branch" defaultValue={site.branch} />
      <NativeSelect name="mode" label="Direction" data={MODES} defaultValue={site.mode} />
      <NativeSelect name="attachments" label="Media to track" data={MEDIA} defaultValue={site.attachments} />
    </SimpleGrid>
  );
}
