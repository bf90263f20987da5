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

export function SyncFields({ site }: { site: Pick<Site, 'repo' | 'branch' | 'mode' | 'attachments'> }) {
  return (
    <SimpleGrid cols={2}>
      <TextInput name="repo" label="Repository" defaultValue={site.repo} />
      <TextInput name="branch" label="Branch" defaultValue={site.branch} />
      <NativeSelect name="mode" label="Direction" data={MODES} defaultValue={site.mode} />
      <NativeSelect name="attachments" label="Media to track" data={MEDIA} defaultValue={site.attachments} />
    </SimpleGrid>
  );
}
