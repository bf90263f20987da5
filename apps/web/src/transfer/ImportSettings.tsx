import { Checkbox, NativeSelect, SimpleGrid, Stack, TextInput } from '@mantine/core';
import type { ImportDraft, ImportStepProps, Options } from './import-draft.ts';

const DETECT = 'Work it out from the file';

/** Each has its label, and its choices by value. The empty value leaves the matter to the service. */
const CHOICES = {
  encoding: [
    'Encoding',
    {
      '': DETECT,
      'utf-8': 'UTF-8',
      'utf-16le': 'UTF-16',
      'windows-1252': 'Western European',
      macintosh: 'Western European (Mac)',
      'windows-1250': 'Central European',
      'windows-1251': 'Cyrillic',
      'windows-1253': 'Greek',
      'windows-1254': 'Turkish',
      'windows-1255': 'Hebrew',
      'windows-1256': 'Arabic',
      shift_jis: 'Japanese',
      gb18030: 'Chinese, simplified',
      big5: 'Chinese, traditional',
      'euc-kr': 'Korean',
    },
  ],
  delimiter: ['Between the cells', { '': DETECT, ',': 'Commas', ';': 'Semicolons', tab: 'Tabs', '|': 'Bars' }],
  dateOrder: [
    'Dates',
    { '': DETECT, dmy: 'Day first: 31/12/2024', mdy: 'Month first: 12/31/2024', ymd: 'Year first: 2024/12/31' },
  ],
  decimal: ['Numbers', { '': DETECT, '.': 'Decimal point: 1,234.5', ',': 'Decimal comma: 1.234,5' }],
  status: [
    'New posts with no status',
    { '': 'Drafts', pending: 'Pending review', publish: 'Published', private: 'Private' },
  ],
  type: ['What has no type', { '': 'Leave it to Galley', post: 'Posts', page: 'Pages' }],
  onConflict: [
    'Changed here and at the source',
    { '': 'Merge the two', source: 'The source wins', ours: 'Keep what is here' },
  ],
  sameSlug: [
    'A post whose slug is taken',
    { '': 'Leave it to Galley', match: 'Is the same post', apart: 'Is another post' },
  ],
} satisfies Partial<Record<keyof Options, [string, Record<string, string>]>>;

export function Setting({ name, draft, change }: ImportStepProps & { name: keyof typeof CHOICES }) {
  const [label, choices] = CHOICES[name];
  return (
    <NativeSelect
      label={label}
      data={Object.entries(choices).map(([value, label]) => ({ value, label }))}
      value={draft.options[name] ?? ''}
      onChange={({ target }) => change({ [name]: target.value || undefined })}
    />
  );
}

function choicesFor(format: ImportDraft['format']): (keyof typeof CHOICES)[] {
  if (format === 'csv') return ['dateOrder', 'decimal', 'status', 'onConflict', 'sameSlug'];
  if (format === 'json' || format === 'documents')
    return ['dateOrder', 'encoding', 'status', 'type', 'onConflict', 'sameSlug'];
  return format && format !== 'package' ? ['encoding', 'onConflict', 'sameSlug'] : ['onConflict', 'sameSlug'];
}

/** Any change makes a new preview, so a text field takes effect when it loses the focus. */
export function ImportSettings(stepProps: ImportStepProps) {
  const {
    draft: { format, options },
    change,
  } = stepProps;
  const text = (label: string, placeholder: string, value: string | undefined, as: (text?: string) => Options) => (
    <TextInput
      label={label}
      placeholder={placeholder}
      defaultValue={value}
      onBlur={({ target }) => change(as(target.value.trim() || undefined))}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
    />
  );
  const box = (name: 'fetchMedia' | 'strict', label: string) => (
    <Checkbox
      radius="sm"
      label={label}
      checked={options[name] ?? false}
      onChange={({ target }) => change({ [name]: target.checked || undefined })}
    />
  );
  const isLinked = format !== undefined && format !== 'package';
  return (
    <Stack className="sheet" p="lg" mt="xs">
      <SimpleGrid cols={3}>
        {choicesFor(format).map((name) => (
          <Setting key={name} name={name} {...stepProps} />
        ))}
        {isLinked && text('Time zone', 'The branch’s, or Europe/Paris', options.timezone, (timezone) => ({ timezone }))}
        {isLinked && text('Author of posts with none', 'A login', options.author, (author) => ({ author }))}
        {isLinked &&
          text('The site it was written for', 'https://old.example.com', options.siteUrl, (siteUrl) => ({ siteUrl }))}
        {text('Name of the source', 'Another name keeps it apart', options.source, (source) => ({ source }))}
      </SimpleGrid>
      {isLinked && box('fetchMedia', 'Download pictures and files from the source’s own site')}
      {options.fetchMedia &&
        text('Other hosts to download from', 'cdn.example.com', options.mediaHosts?.join(' '), (hosts) => ({
          mediaHosts: hosts?.split(/[\s,]+/).filter(Boolean),
        }))}
      {box('strict', 'Import nothing if any row has a fault')}
    </Stack>
  );
}
