import { Group, NativeSelect, TextInput } from '@mantine/core';
import { useState } from 'react';
import { useOperation } from '../api/operations.ts';
import { useApi, useApiMutation } from '../api/queries.ts';
import type { Site } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Problem } from '../parts/Notice.tsx';
import { notify } from '../parts/notify.tsx';
import { Section } from '../parts/Page.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { placeOf } from '../shell/paths.ts';

/** Makes a branch, and puts a site on another. */
export function Branches({ site }: { site: Site }) {
  const branches = useApi('listBranches', placeOf(site)).data?.branches ?? [];
  const [picked, pick] = useState<string>();
  const chosen = picked ?? site.branch;
  const change = useApiMutation('changeSite', ({ branch }) =>
    notify(`${site.name} follows ${branch}. What differs there is now under To apply.`),
  );
  const create = useOperation('createBranch', site);
  const options = branches.map(({ name, sites }) => ({
    value: name,
    label: sites.length > 0 ? `${name} (${sites.join(', ')})` : name,
  }));
  function make(name: string): void {
    const onSuccess = () => {
      pick(name);
      notify(`Made the branch ${name}. ${site.name} follows it once you switch.`);
    };
    create.mutate({ ...placeOf(site), name }, { onSuccess });
  }
  return (
    <Section
      title="Branch"
      lead="On a branch of its own, a site’s work stays apart until you deploy or merge it. A switch writes nothing to the site."
    >
      <Group align="flex-end">
        <NativeSelect
          flex="1 1 180px"
          label={`The branch that ${site.name} follows`}
          data={options}
          value={chosen}
          onChange={(event) => pick(event.target.value)}
        />
        <Action
          needs="admin"
          unless={chosen === site.branch && 'Choose another branch first.'}
          loading={change.isPending}
          onClick={() => change.mutate({ site: site.name, branch: chosen })}
        >
          Switch
        </Action>
      </Group>
      <Form key={branches.length} onSubmit={({ text }) => make(text('name') ?? '')}>
        <Group align="flex-end">
          <TextInput
            flex="1 1 180px"
            name="name"
            label={`A new branch from ${site.branch}`}
            required
            withAsterisk={false}
          />
          <Action type="submit" variant="default" loading={create.isPending}>
            Make the branch
          </Action>
        </Group>
      </Form>
      <Problem error={change.error ?? create.error} />
      <Warnings warnings={change.data?.warnings ?? []} />
    </Section>
  );
}
