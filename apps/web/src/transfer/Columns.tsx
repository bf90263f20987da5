import { Button, FileButton, Group, NativeSelect, SimpleGrid, Table } from '@mantine/core';
import { keepPreviousData } from '@tanstack/react-query';
import { useEffect, useEffectEvent } from 'react';
import { ApiError } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Loading } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { notifyFailure } from '../parts/notify.tsx';
import { Section } from '../parts/Page.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { ColumnRow } from './ColumnRow.tsx';
import { save } from './files.ts';
import { Setting } from './ImportSettings.tsx';
import type { ImportStepProps } from './import-draft.ts';
import { kindOf, useKinds, withKind } from './kinds.ts';
import { explicitMapping, readMapping, ruleIn, withRule } from './mapping.ts';
import { Unlock } from './Unlock.tsx';

interface Props extends ImportStepProps {
  onBack(): void;
  /** `skipped` says that the file has no columns. */
  onDone(skipped: boolean): void;
}

export function Columns({ draft, change, onBack, onDone }: Props) {
  const { upload: id = '', mapping, encoding, delimiter } = draft.options;
  const { kinds, termFields } = useKinds();
  const { data, error, isFetching } = useApi(
    'inspectUpload',
    { id, mapping, encoding, delimiter },
    { placeholderData: keepPreviousData, refetchOnWindowFocus: false },
  );
  const table = data?.table;
  const skip = useEffectEvent(() => {
    change({}, data?.format);
    onDone(true);
  });
  useEffect(() => {
    if (table === null) skip();
  }, [table]);

  if (error instanceof ApiError && error.code === 'encrypted') return <Unlock id={id} name={draft.name} />;
  if (!table && !error) return <Loading>Reading {draft.name}…</Loading>;
  const whole = () => explicitMapping(mapping, table?.columns ?? []);
  const isReadable =
    Boolean(table) || (error instanceof ApiError && /encoding|csv|delimiter|mapping|input/.test(error.code));
  return (
    <>
      <Problem error={error}>
        {mapping && (
          <Button display="block" mt="xs" size="xs" variant="default" onClick={() => change({ mapping: undefined })}>
            Forget the mapping
          </Button>
        )}
      </Problem>
      {isReadable && (
        <Section
          title={draft.name}
          lead={table && 'Galley has guessed from the headers. Say what each column becomes.'}
        >
          <SimpleGrid cols={3}>
            <NativeSelect
              label="The rows are"
              data={[{ value: '', label: table?.ofTerms && !kindOf(mapping) ? 'Terms' : 'Posts' }, ...kinds]}
              value={kindOf(mapping)}
              onChange={({ target }) => change({ mapping: withKind(mapping, target.value) })}
            />
            <Setting name="encoding" draft={draft} change={change} />
            <Setting name="delimiter" draft={draft} change={change} />
          </SimpleGrid>
          {table && (
            <Table layout="fixed" horizontalSpacing={0} className="columns" aria-busy={isFetching}>
              <Table.Thead>
                <Table.Tr>
                  <Table.Th>Column</Table.Th>
                  <Table.Th w={300}>Becomes</Table.Th>
                  <Table.Th w={70}>Required</Table.Th>
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>
                {[...table.columns.entries()].map(([at, { header, field, samples }]) => {
                  const stated = ruleIn(mapping, header);
                  return (
                    <ColumnRow
                      key={at}
                      header={header}
                      samples={samples}
                      rule={stated !== undefined ? stated : field === null ? null : { field }}
                      fields={[...table.fields, ...(table.ofTerms ? [] : termFields)]}
                      onChange={(rule) => change({ mapping: withRule(mapping, header, rule) })}
                    />
                  );
                })}
              </Table.Tbody>
            </Table>
          )}
        </Section>
      )}
      <Warnings warnings={data?.warnings ?? []} />
      <Group gap="xs">
        {table && (
          <>
            <FileButton
              accept=".json"
              onChange={(file) => file && readMapping(file).then((mapping) => change({ mapping }), notifyFailure)}
            >
              {({ onClick }) => (
                <Button variant="subtle" onClick={onClick}>
                  Load a mapping
                </Button>
              )}
            </FileButton>
            <Button
              variant="subtle"
              onClick={() => save(new Blob([JSON.stringify(whole(), null, 2)]), 'galley-mapping.json')}
            >
              Save this mapping
            </Button>
          </>
        )}
        <Button ml="auto" variant="default" onClick={onBack}>
          Choose another file
        </Button>
        <Action
          unless={error ? 'The file cannot be read yet.' : isFetching && 'The file is being read.'}
          onClick={() => {
            change({ mapping: whole() }, 'csv');
            onDone(false);
          }}
        >
          Preview
        </Action>
      </Group>
    </>
  );
}
