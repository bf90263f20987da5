// How many IDs without a rule Galley notices in real content, and how many of its alarms are false.
// Usage: tsx bench/likely-ids.ts FOLDER_OF_WXR_FILES [--keys | --mistakes]
// Only WordPress's own rules are on, so every plugin is an unknown one. --keys lists the keys to label, with no verdicts.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import {
  AddressFinder,
  type Candidate,
  candidatesIn,
  exportItem,
  fitsAny,
  type Meaning,
  type MetaRow,
  meaningsOf,
  ReferenceRules,
  SuspectFinder,
} from '@galley/content';
import { addressesAt } from '@galley/transfer';
import { coreReferences } from '../packages/content/src/references/core.ts';
import { namesOf } from '../packages/content/src/references/id-names.ts';
import { postRows } from '../packages/content/src/site.fixture.ts';

const [folder, mode] = process.argv.slice(2);
if (!folder) throw new Error('Name a folder of WXR files.');
const ID_KEYS = readFileSync(path.join(import.meta.dirname, 'likely-ids.txt'), 'utf8')
  .split('\n')
  .filter((line) => line && !line.startsWith('#'))
  .flatMap((line) => line.split(' '));
const rules = new ReferenceRules(coreReferences);

const elements = (xml: string, name: string): string[] =>
  xml
    .split(`<${name}>`)
    .slice(1)
    .map((rest) => rest.slice(0, rest.indexOf(`</${name}>`)));
const field = (xml: string, name: string): string => (elements(xml, name)[0] ?? '').replace(/<!\[CDATA\[|\]\]>/g, '');

/** The key that a label is given to. A plain `id` goes with what it is in. */
function keyOf(candidate: Candidate): string {
  const [key = '', parent] = namesOf(candidate).map((name) => name.replace(/\d+/g, 'N').replaceAll(' ', '_'));
  const label =
    /^(ids?|size|top|right|bottom|left)$/i.test(key) && parent ? `${/^id/i.test(key) ? parent : ''}.${key}` : key;
  if (ID_KEYS.includes(`!${candidate.name}`)) return `(${label})`;
  return candidate.isKey ? `${label}#keys` : label;
}

function readSite(xml: string) {
  const byId = new Map<number, Meaning[]>();
  const note = (id: string, to: Meaning['to'], type: string) =>
    byId.set(Number(id), [...(byId.get(Number(id)) ?? []), { to, type }]);
  const posts = elements(xml, 'item');
  for (const post of posts) note(field(post, 'wp:post_id'), 'post', field(post, 'wp:post_type'));
  for (const term of elements(xml, 'wp:category')) note(field(term, 'wp:term_id'), 'term', 'category');
  for (const term of elements(xml, 'wp:tag')) note(field(term, 'wp:term_id'), 'term', 'post_tag');
  for (const term of elements(xml, 'wp:term')) note(field(term, 'wp:term_id'), 'term', field(term, 'wp:term_taxonomy'));
  for (const user of elements(xml, 'wp:author')) note(field(user, 'wp:author_id'), 'user', 'user');
  const home = field(xml, 'wp:base_blog_url') || field(xml, 'link');
  const uploads = /^.*\/uploads/.exec(field(xml, 'wp:attachment_url'))?.[0];
  const addresses = { ...addressesAt(home), ...(uploads && { uploads }) };
  return { posts, byId, finder: new AddressFinder(addresses) };
}

/** A case is one key in one file. */
const cases = new Map<string, { key: string; example: string; names: boolean; commit: boolean; plan: boolean }>();
const files = readdirSync(folder).filter((name) => name.endsWith('.xml'));
for (const file of files) {
  const { posts, byId, finder } = readSite(readFileSync(path.join(folder, file), 'utf8'));
  const types = [...new Set([...byId.values()].flat().map(({ type }) => type))];
  const suspects = new SuspectFinder(
    rules,
    types.filter((type) => !/^(post|page|attachment|category|user)$|^(post|wp|nav|custom)_/.test(type)),
  );
  const nothing = () => undefined;
  const site = {
    finder,
    rules,
    nameOf: () => 'pages/any',
    attachmentAt: nothing,
    entityOfType: nothing,
    carries: () => true,
  };
  for (const post of posts) {
    const meta = elements(post, 'wp:postmeta')
      .map((row): MetaRow => [field(row, 'wp:meta_key'), field(row, 'wp:meta_value')])
      .filter(([key]) => !/^_menu_item_(object_id|menu_item_parent)$/.test(key));
    const { whole } = exportItem('pages/any', postRows({ content: field(post, 'content:encoded'), meta }), site);
    const found = suspects.in('pages/any', whole);
    for (const candidate of candidatesIn('pages/any', whole)) {
      const key = keyOf(candidate);
      const [suspect] = suspects.among([candidate]);
      const kept = found.filter(({ rule }) => JSON.stringify(rule) === JSON.stringify(suspect?.rule));
      const named = candidate.numbers.filter((id) => byId.get(id)?.some(({ type }) => type !== 'nav_menu_item'));
      const one = cases.get(`${file} ${key}`) ?? { key, example: '', names: false, commit: false, plan: false };
      if (!one.names) one.example = `${named[0] ?? candidate.numbers[0]}`;
      one.names ||= named.length > 0;
      one.plan ||= kept.length > 0;
      one.commit ||= kept.some(
        (each) =>
          each.reading?.isEmbedded || each.numbers.some((id) => meaningsOf(each, id, { byId, tables: [] }).length > 0),
      );
      cases.set(`${file} ${key}`, one);
    }
  }
}

const all = [...cases.values()];
const isId = ({ key }: { key: string }) => !key.startsWith('(') && fitsAny(ID_KEYS, key);
const list = (some: typeof all) =>
  [...new Map(some.map(({ key, example }) => [key, `${key}=${example}`])).values()].sort().join(' ');
if (mode === '--keys') {
  console.log(list(all.filter(({ names, plan, example }) => plan || (names && example !== '1'))));
} else {
  const [ids, others] = [all.filter((one) => one.names && isId(one)), all.filter((one) => one.names && !isId(one))];
  console.log(
    `${files.length} files. Keys with a number that names something: ${ids.length} IDs, ${others.length} others.`,
  );
  for (const step of ['commit', 'plan'] as const) {
    const [missed, alarms] = [ids.filter((one) => !one[step]), all.filter((one) => one[step])];
    const wrong = alarms.filter((one) => !isId(one));
    console.log(
      `${step}: ${ids.length - missed.length} of ${ids.length} found, ${wrong.length} of ${alarms.length} alarms false.`,
    );
    if (mode === '--mistakes') console.log(`  missed: ${list(missed)}\n  false: ${list(wrong)}`);
  }
}
