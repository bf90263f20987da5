import { expect, it } from 'vitest';
import { diverged } from '../branches.fixture.ts';

const TABLES = 'plugins/ninja_forms/tables';

/** A form and its fields. The form's own row is the same whatever they are. */
function form(...keys: string[]) {
  const parent_id = `{{@id:${TABLES}/nf3_forms/untitled}}`;
  const field = (key: string) => [
    `wordpress/${TABLES}/nf3_fields/untitled-${key}.json`,
    JSON.stringify({ name: `Untitled ${key}`, columns: { key, parent_id } }),
  ];
  return {
    [`wordpress/${TABLES}/nf3_forms/untitled.json`]: JSON.stringify({
      name: 'Untitled',
      columns: { title: 'Untitled' },
    }),
    ...Object.fromEntries(keys.map(field)),
  };
}

function fieldsIn(files: Map<string, string>): string[] {
  const fields = [...files].filter(([path]) => path.includes('nf3_fields')).map(([, text]) => JSON.parse(text).columns);
  return fields.map(({ key, parent_id }) => `${/([\w-]+)\}\}/.exec(parent_id)?.[1]} ${key}`).sort();
}

it.each([
  ['ours', ['untitled career', 'untitled name']],
  ['theirs', ['untitled name', 'untitled parcel']],
  ['both', ['untitled name', 'untitled parcel', 'untitled-2 career', 'untitled-2 name']],
] as const)('never mixes the fields of two new forms with one title: %s', async (take, expected) => {
  const { galley, conflicts, finish } = await diverged({}, form('name', 'career'), form('name', 'parcel'));
  expect(await conflicts()).toMatchObject([{ kind: 'unrelated', path: `wordpress/${TABLES}/nf3_forms/untitled.json` }]);
  await finish(take);
  expect(fieldsIn(await galley.files())).toEqual(expected);
});

it('merges fields that each side added to a form that both had', async () => {
  const { galley, merge } = await diverged(form('name'), form('career'), form('parcel'));
  await merge();
  expect(fieldsIn(await galley.files())).toEqual(['untitled career', 'untitled name', 'untitled parcel']);
});
