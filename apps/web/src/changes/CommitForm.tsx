import { Textarea } from '@mantine/core';
import { useOperation } from '../api/operations.ts';
import type { Site } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Problem } from '../parts/Notice.tsx';
import { notify } from '../parts/notify.tsx';
import { Running } from '../parts/Running.tsx';
import { counted } from '../parts/wording.ts';

interface Props {
  site: Site;
  count: number;
  only?: string[] | undefined;
  unless?: string | false;
  message?: string;
  onDone?(): void;
}

export function CommitForm({ site, count, only, unless, message, onDone }: Props) {
  const commit = useOperation('commit', site, {
    onDone({ changes }) {
      notify(`Committed ${counted(changes.length, 'item')} to ${site.branch}.`);
      onDone?.();
    },
  });
  return (
    <Form onSubmit={({ text }) => commit.mutate({ site: site.name, message: text('message'), only })}>
      <Textarea
        key={commit.data?.commit}
        name="message"
        label="What changed, and why?"
        placeholder="Left empty, Galley writes a summary."
        defaultValue={message}
        rows={2}
      />
      <Problem error={commit.error} />
      <Running operation={commit.running} />
      <Action type="submit" unless={unless} loading={commit.isPending}>
        Commit {counted(count, 'item')}
      </Action>
    </Form>
  );
}
