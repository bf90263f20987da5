import { Checkbox, Group, NativeSelect, Table, Text, TextInput } from '@mantine/core';
import { labelOf, type Rule } from './mapping.ts';

const META = 'meta:';
const TYPES = [
  { value: 'text', label: 'Text' },
  { value: 'integer', label: 'Whole number' },
  { value: 'number', label: 'Number' },
  { value: 'boolean', label: 'Yes or no' },
  { value: 'date', label: 'Date' },
  { value: 'list', label: 'List (a|b)' },
];

interface Props {
  header: string;
  samples: string[];
  rule: Rule | null;
  /** What it can become, besides a custom field. */
  fields: string[];
  onChange(rule: Rule | null): void;
}

export function ColumnRow({ header, samples, rule, fields, onChange }: Props) {
  const isCustom = Boolean(rule?.field.startsWith(META) && !fields.includes(rule.field));
  const offered = [...new Set([...fields, ...(rule && !isCustom ? [rule.field] : [])])];
  const ownKey =
    header
      .replace(/^meta\s*:/i, '')
      .trim()
      .toLowerCase()
      .replace(/\s+/g, '_') || 'field';
  return (
    <Table.Tr style={{ verticalAlign: 'top' }}>
      <Table.Th scope="row" fw={400}>
        <Text size="sm" fw={600} truncate>
          {header || '(no header)'}
        </Text>
        <Text size="xs" c="dimmed" truncate>
          {samples.filter(Boolean).join(' · ') || 'Empty in the first rows'}
        </Text>
      </Table.Th>
      <Table.Td>
        <NativeSelect
          aria-label={`${header} becomes`}
          data={[
            { value: '', label: 'Leave it out' },
            ...offered.map((value) => ({ value, label: labelOf(value) })),
            { value: META, label: 'A custom field' },
          ]}
          value={isCustom ? META : (rule?.field ?? '')}
          onChange={({ target: { value } }) =>
            onChange(value ? { required: rule?.required, field: value === META ? META + ownKey : value } : null)
          }
        />
        {rule && isCustom && (
          <Group grow gap="xs" mt="xs">
            <TextInput
              key={rule.field}
              size="xs"
              aria-label={`The custom field for ${header}`}
              defaultValue={rule.field.slice(META.length)}
              onBlur={({ target }) => onChange({ ...rule, field: META + (target.value.trim() || ownKey) })}
            />
            <NativeSelect
              size="xs"
              aria-label={`${header} holds`}
              data={TYPES}
              value={rule.type ?? 'text'}
              onChange={({ target }) => onChange({ ...rule, type: target.value as Rule['type'] })}
            />
          </Group>
        )}
      </Table.Td>
      <Table.Td>
        {rule && (
          <Checkbox
            mt={8}
            radius="sm"
            aria-label={`${header} is required`}
            checked={rule.required ?? false}
            onChange={({ target }) => onChange({ ...rule, required: target.checked || undefined })}
          />
        )}
      </Table.Td>
    </Table.Tr>
  );
}
