import { NativeSelect } from '@mantine/core';
import { useSearchParams } from 'react-router';
import { useApi } from '../api/queries.ts';
import { usePlace } from '../shell/paths.ts';

/** Chooses among the branches that sites follow, and the others of this repository. It shows only where there is a choice. */
export function PlacePicker() {
  const [, setQuery] = useSearchParams();
  const here = usePlace();
  const sites = useApi('listSites', {}).data?.sites ?? [];
  const others = useApi('listBranches', here).data?.branches.map(({ name }) => ({ ...here, branch: name })) ?? [];
  const names = [...new Set([here, ...sites, ...others].map(({ repo, branch }) => `${repo}: ${branch}`))].sort();
  if (names.length < 2) return null;
  return (
    <NativeSelect
      aria-label="Repository and branch"
      data={names}
      value={`${here.repo}: ${here.branch}`}
      onChange={(event) => {
        const [repo = '', branch = ''] = event.target.value.split(': ');
        setQuery({ repo, branch });
      }}
    />
  );
}
