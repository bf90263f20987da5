/** The four arrows of live ⇄ local ⇄ remote. */
export const VIEWS = {
  uncommitted: {
    step: 'commit',
    count: 'uncommitted',
    lead: 'Edited on the site, and not yet recorded on the branch.',
    names: ['On the branch', 'On the site'],
    empty: 'Edits that people make in WordPress show up here.',
  },
  unapplied: {
    step: 'apply',
    count: 'unapplied',
    lead: 'Changed on the branch, and not yet written to the site.',
    names: ['On the site now', 'After the apply'],
    empty: 'The site has everything that is on the branch.',
  },
  unpushed: {
    step: 'push',
    count: 'ahead',
    lead: 'Committed here, and not yet on the remote.',
    names: ['Last shared', 'On the local branch'],
    empty: 'The remote has every local change.',
  },
  unmerged: {
    step: 'pull',
    count: 'behind',
    lead: 'On the remote as last fetched, and not yet on the local branch.',
    names: ['Last shared', 'On the remote'],
    empty: 'The remote had nothing new at the last fetch.',
  },
} as const;

export type View = keyof typeof VIEWS;

export const isView = (name: string | null | undefined): name is View => Object.hasOwn(VIEWS, name ?? '');
