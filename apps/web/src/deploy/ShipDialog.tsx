import { Button, Checkbox, Group, Modal, Radio, Text, TextInput } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { useOperation } from '../api/operations.ts';
import { useApi } from '../api/queries.ts';
import type { DifferenceList } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { notify } from '../parts/notify.tsx';
import { Running } from '../parts/Running.tsx';
import { counted, firstLines } from '../parts/wording.ts';
import { paths } from '../shell/paths.ts';
import type { Route } from './route.ts';

const LISTED = 8;

interface Props {
  route: Route;
  ticked: string[];
  only: string[] | undefined;
  clock: DifferenceList['clock'];
  onClose(): void;
}

/** The last look before a deploy. It compares the sites again, so that nothing ships that was not shown. */
export function ShipDialog({ route, clock, onClose, ...choice }: Props) {
  const navigate = useNavigate();
  const isPhone = useMediaQuery('(max-width: 600px)');
  // The list behind the dialog may be renewed while it is open.
  const [{ ticked, only }] = useState(choice);
  const [isLater, setLater] = useState(false);
  const [force, setForce] = useState(false);
  const wanted = { from: route.from.name, to: route.to.name, only, force };
  const query = useApi('listDifferences', wanted, { gcTime: 0, staleTime: 'static' });
  const deploy = useOperation('deploy', route.to, {
    onDone({ release, warnings }) {
      if (release) return navigate(paths.release(release.id), { state: { warnings } });
      notify(`${route.to.name} has all of this already.`);
      onClose();
    },
  });
  const plan = query.data;
  const unless =
    (!plan && 'The sites are being compared.') ||
    (plan?.blocked.length && 'Untick those items, or choose to go ahead all the same.') ||
    false;
  const label = isLater ? 'Schedule it' : plan?.conflicts.length ? 'Choose between the versions' : 'Ship it now';
  return (
    <Modal
      opened
      onClose={onClose}
      closeOnClickOutside={false}
      fullScreen={isPhone}
      size="lg"
      title={<b>Ship to {route.to.name}</b>}
    >
      <Form
        onSubmit={({ text, isOn }) =>
          unless || deploy.mutate({ ...wanted, message: text('name'), at: text('at'), undoOnFailure: isOn('undo') })
        }
      >
        <Loaded query={query} what="what would ship">
          {(plan) => <Plan plan={plan} route={route} ticked={ticked} />}
        </Loaded>
        {(force || Boolean(plan?.blocked.length)) && (
          <Checkbox
            radius="sm"
            label="Go ahead all the same"
            description="Allows the removals that were in the way."
            checked={force}
            onChange={() => setForce(!force)}
          />
        )}
        <TextInput name="name" label="Name" placeholder="Left empty, it is named after its items." data-autofocus />
        <Radio.Group label="When" value={isLater ? 'later' : 'now'} onChange={(value) => setLater(value === 'later')}>
          <Group mt={6}>
            <Radio value="now" label="Now" />
            <Radio value="later" label="At a set time" />
          </Group>
        </Radio.Group>
        {isLater && (
          <TextInput
            name="at"
            type="datetime-local"
            required
            withAsterisk={false}
            min={(plan?.clock ?? clock).time.replace(' ', 'T')}
            label={`Date and time on ${route.to.name}`}
            description={`Its time zone is ${clock.zone}, where it is now ${(plan?.clock ?? clock).time}. The items ship as they are now.`}
          />
        )}
        <Checkbox
          name="undo"
          radius="sm"
          label="Undo it if a page turns out broken"
          description={`Galley loads the pages afterwards, and puts ${route.to.name} back if it finds a problem.`}
        />
        <Problem error={deploy.error} withoutSteps />
        <Running operation={deploy.running} doing="Shipping, then checking the pages" />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onClose}>
            Back
          </Button>
          <Action type="submit" unless={unless} loading={deploy.isPending}>
            {label}
          </Action>
        </Group>
      </Form>
    </Modal>
  );
}

function Plan({ plan, route, ticked }: { plan: DifferenceList; route: Route; ticked: string[] }) {
  const { changes, conflicts, blocked, failed } = plan;
  const titles = new Map(changes.map(({ path, title }) => [path, title]));
  const named = (path: string) => `“${titles.get(path) ?? path}”`;
  const chosen = new Set(ticked);
  const removed = changes.filter(({ change }) => change === 'removed');
  const further = changes.filter(({ path }) => !chosen.has(path));
  const disputed = [...new Set(conflicts.map(({ path }) => path))];
  const notice = (tone: 'notice' | 'removed', title: string, lines: string[]) =>
    lines.length > 0 && (
      <Notice tone={tone} title={title}>
        {firstLines(lines, LISTED)}
      </Notice>
    );
  const rest = changes.length - LISTED;
  return (
    <>
      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
        <b>{counted(changes.length, 'change')}</b> from {route.from.name}:{' '}
        {changes
          .slice(0, LISTED)
          .map(({ title }) => title)
          .join(', ')}
        {rest > 0 && ` and ${rest} more`}. Edits made on {route.to.name} are kept.
      </Text>
      {notice(
        'notice',
        'These go too, as what you ticked needs them, or they were just edited:',
        further.map(({ path }) => named(path)),
      )}
      {notice(
        'notice',
        `These are removed from ${route.to.name}:`,
        removed.map(({ path }) => named(path)),
      )}
      {notice(
        'notice',
        'Both sites changed these. Nothing ships until you have chosen which version stands:',
        disputed.map(named),
      )}
      {notice(
        'removed',
        'These are in the way:',
        blocked.map(({ path, reason }) => `${named(path)} ${reason}.`),
      )}
      {notice(
        'removed',
        `${route.to.name} would refuse these:`,
        failed.map(({ path, message }) => `${named(path)}: ${message}`),
      )}
    </>
  );
}
