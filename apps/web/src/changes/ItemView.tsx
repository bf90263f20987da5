import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useApi } from '../api/queries.ts';
import type { ChangedItem, ChangeList, Place } from '../api/types.ts';
import { Notice } from '../parts/Notice.tsx';
import { paths, placeOf } from '../shell/paths.ts';
import type { ViewProps } from './Edits.tsx';
import { type Comparison, ItemSheet } from './ItemSheet.tsx';

interface Props {
  item: ChangedItem;
  list: ChangeList;
  place: Place;
  site?: string;
  names: ViewProps['names'];
  children?: ReactNode;
}

export function ItemView({ item, list: { from, to }, place, site, names, children }: Props) {
  const { path, title, both, hasBase = false } = item;
  const useReview = (sides: { from?: string | undefined; to?: string | undefined }, enabled: boolean) =>
    useApi('reviewItem', { ...placeOf(place), path, site, ...sides }, { gcTime: 0, enabled });
  const direct = useReview({ from, to }, !hasBase);
  // Set against each other, each side would seem to have undone the other's edits.
  const onSite = useReview({ from: 'exported', to: 'live' }, hasBase);
  const onBranch = useReview({ from: 'applied', to: from === 'live' ? to : from }, hasBase);
  const comparisons: Comparison[] = hasBase
    ? [
        { heading: `Edited on ${site}`, query: onSite, names: ['Before', 'On the site'] },
        { heading: `Changed on ${place.branch}`, query: onBranch, names: ['Before', 'On the branch'] },
      ]
    : [{ query: direct, names }];
  const about = (
    <>
      {path} ·{' '}
      <Anchor inherit underline="always" component={Link} to={paths.history(place, { path })}>
        Its history
      </Anchor>
    </>
  );
  const notice = both && (
    <Notice>
      {hasBase
        ? 'This changed on the site and on the branch.'
        : 'The site and the branch each have their own version of this, and never had the same.'}{' '}
      A commit merges the two, and asks you where they clash.
    </Notice>
  );
  return (
    <ItemSheet {...{ title, about, notice, comparisons }} actions={children} source={{ repo: place.repo, site }} />
  );
}
