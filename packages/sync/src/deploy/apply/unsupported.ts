import {
  type AttachmentRows,
  attachmentSection,
  domainOf,
  earlierFileSection,
  type Item,
  isPlainPath,
  pathOf,
  THEME_REFERENCE,
} from '@galley/content';
import { cli, GalleyError, type Guidance, guidance, orLeaveOut } from '@galley/errors';
import type { Comparison } from '../../site/compare/comparison.ts';
import type { ItemState } from '../../site/compare/item-state.ts';
import { isRegistered } from '../../site/connection/availability.ts';
import { missingTypeError } from '../../site/connection/connection.ts';

/** Throws if the site could not take this item as it is. */
export function refuseUnsupported(
  comparison: Comparison,
  { reference, section }: ItemState,
  item: Item,
  rows: unknown,
): void {
  const { site, info, profiles } = comparison.connection;
  const path = pathOf(reference);
  if (!isRegistered(section, info)) throw missingTypeError(site, section, domainOf(reference)?.id ?? '');
  if (item.status === 'trash' || item.status === 'auto-draft') {
    throw refusal('invalid_item', `${path} has the status ${item.status}.`, 'To remove an item, delete its file.');
  }
  if (!info.storesEmoji && /[\u{10000}-\u{10FFFF}]/u.test(JSON.stringify(rows))) {
    const message = `${path} has emoji or other four-byte characters, which the utf8mb3 tables of ${site.name} cannot store.`;
    throw refusal('charset', message, "Convert the site's tables to utf8mb4.");
  }
  if (section.kind === 'post' && profiles.runsPhp(section.type, item) && !info.allowances.includes('php')) {
    const hint = guidance({
      advice: 'Allow PHP on the site if whoever can push may run code there, or untick the item.',
      hint: cli`Run ${{ action: 'allow', site: site.name, allowance: 'php' }} if whoever can push may run code there, or choose other items with ${{ action: 'choose_items' }}.`,
    });
    throw refusal('php_not_allowed', `${path} runs as PHP, which ${site.name} has not allowed.`, hint);
  }
  if (section === attachmentSection || section === earlierFileSection)
    refuseFile(comparison, path, (rows as AttachmentRows).file.path);
  if (section.kind === 'post')
    checkTheme(comparison, path, section.type === 'custom_css' ? item.slug : item.theme, section.type);
}

function refuseFile({ connection: { site, info } }: Comparison, path: string, file: string): void {
  if (file === '') return;
  if (!isPlainPath(file)) {
    throw refusal(
      'unsafe_path',
      `${path} names the file ${file}, which is not a plain path under uploads/.`,
      'Correct "file".',
    );
  }
  const extension = /\.([^./]+)$/.exec(file)?.[1]?.toLowerCase() ?? '';
  if (!info.fileExtensions.includes(extension) || /\.(ph(p\d*|ps|t|tml|ar))(\.|$)/i.test(file)) {
    const message = `${path} is the file ${file}, a type that WordPress on ${site.name} does not accept.`;
    throw refusal('file_type', message, orLeaveOut('Allow that type on the site'));
  }
}

/** Items for a theme that was not active at their source are dormant on any site, and may travel. */
function checkTheme(
  { connection: { site, info }, branch, context }: Comparison,
  path: string,
  theme: unknown,
  type: string,
): void {
  if (typeof theme !== 'string' || theme === info.theme) return;
  const atSource = branch.snapshot.itemIfValid(THEME_REFERENCE)?.value ?? (type === 'custom_css' ? undefined : theme);
  if (theme === atSource) {
    const message = `${path} is for the theme ${theme}, and ${site.name} runs ${info.theme}, which would not use it.`;
    throw refusal('other_theme', message, orLeaveOut(`Activate ${theme} on ${site.name}`));
  }
  context.warnings.add(
    'inactive_theme',
    `It is for the theme ${theme}, and has no effect while ${info.theme} is active.`,
    path,
  );
}

const refusal = (code: string, message: string, hint: string | Guidance): GalleyError =>
  new GalleyError({ code, message, hint });
