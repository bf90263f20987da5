import { groupBy, type IdTable, type PostRow, type SiteTables } from './site-tables.ts';

/** Names an ID in words that are the same on every site, such as `page:about/team`. */
export type Labels = (table: IdTable, id: string) => string;

interface Node {
  id: string;
  kind: string;
  slug: string;
  parent: string;
}

export function labelObjects({ posts, terms, users }: SiteTables): Labels {
  const termLabels = labelTree(
    terms.map((term) => ({ id: term.term_id, kind: term.taxonomy, slug: term.slug, parent: term.parent })),
  );
  const labels: Record<IdTable, Map<string, string | undefined>> = {
    posts: labelTree(posts.toSorted(byContent).map(postNode)),
    terms: termLabels,
    term_taxonomy: new Map(terms.map((term) => [term.term_taxonomy_id, `row of ${termLabels.get(term.term_id)}`])),
    users: new Map(users.map((user) => [user.ID, `user:${user.user_login}`])),
  };
  return (table, id) => (id === '0' ? 'none' : (labels[table].get(id) ?? `missing from ${table}`));
}

function postNode(post: PostRow): Node {
  // A menu item's slug is often its ID, and a draft may have none.
  const slug = post.post_type === 'nav_menu_item' ? post.menu_order : post.post_name || `(${post.post_title})`;
  return { id: post.ID, kind: post.post_type, slug, parent: post.post_parent };
}

/** Posts that share a path are numbered in this order, which must not depend on their IDs. */
function byContent(a: PostRow, b: PostRow): number {
  const column = ['post_date', 'post_title', 'post_status', 'post_content'].find((name) => a[name] !== b[name]);
  return column ? (`${a[column]}` < `${b[column]}` ? -1 : 1) : 0;
}

function labelTree(nodes: Node[]): Map<string, string> {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const pathOf = (node: Node) => {
    const ancestry = new Set<Node>();
    for (let at: Node | undefined = node; at?.kind === node.kind && !ancestry.has(at); at = byId.get(at.parent)) {
      ancestry.add(at);
    }
    return `${node.kind}:${[...ancestry]
      .map(({ slug }) => slug)
      .reverse()
      .join('/')}`;
  };
  const labels = new Map<string, string>();
  for (const [path, twins] of groupBy(nodes, pathOf)) {
    for (const [index, { id }] of twins.entries()) labels.set(id, index === 0 ? path : `${path}#${index + 1}`);
  }
  return labels;
}
