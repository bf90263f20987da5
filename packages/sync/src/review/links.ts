import { referenceAt, type Section, sectionOf } from '@galley/content';
import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import type { OperationContext } from '../operations/context.ts';
import { connect } from '../site/connection/connection.ts';
import { getSite } from '../state/sites.ts';
import { jsonBlobOf } from '../state/version.ts';
import { committedSide, sideOf, titleIn } from './diff-side.ts';

export const linkList = z.object({
  links: z.array(
    z.object({ path: z.string(), title: z.string(), view: z.string().optional(), edit: z.string().optional() }),
  ),
});

function pagesFor({ kind, type, options }: Section, id: string): { view?: string; edit?: string } {
  const screens: Partial<Record<Section['kind'], string>> = {
    option: options && 'options-general.php',
    location: 'nav-menus.php?action=locations',
    menu: `nav-menus.php?menu=${id}`,
    term: `term.php?taxonomy=${encodeURIComponent(type)}&tag_ID=${id}`,
    comment: `comment.php?action=editcomment&c=${id}`,
    sidebar: 'widgets.php',
    mod: 'customize.php',
    user: 'users.php',
  };
  if (kind !== 'post') return { edit: screens[kind] && `wp-admin/${screens[kind]}` };
  if (type === 'custom_css') return { edit: 'wp-admin/customize.php' };
  const edit = `wp-admin/post.php?post=${id}&action=edit`;
  if (type === 'wp_block') return { edit };
  return type.startsWith('wp_') ? { edit: 'wp-admin/site-editor.php' } : { view: `?p=${id}`, edit };
}

/** Names items, and says where to see and edit those that a site has. */
export async function linksInto(
  context: OperationContext,
  name: string,
  paths: string[],
): Promise<z.infer<typeof linkList>> {
  const site = await getSite(context.installation, name);
  const branch = await Branch.open(context, site);
  const rows = new Map((await (await connect(context, site)).bridge.readIndex()).map((row) => [row.key, row]));
  // An item that left the branch still has its title in what was last applied.
  const applied = sideOf(branch, (reference) => {
    const version = rows.get(reference)?.state.applied;
    return version && branch.draft.has(jsonBlobOf(version)) ? version : undefined;
  });
  const editions = [committedSide(branch.snapshot), applied];
  const links = paths.flatMap((path) => {
    const reference = referenceAt(path) ?? '';
    const [row, section] = [rows.get(reference), sectionOf(reference)];
    if (!section) return [];
    const { view, edit } = row?.state.exported ? pagesFor(section, encodeURIComponent(row.id)) : {};
    const title = titleIn(editions, reference) ?? reference.slice(reference.lastIndexOf('/') + 1);
    return { path, title, view: view && `${site.url}/${view}`, edit: edit && `${site.url}/${edit}` };
  });
  return { links };
}
