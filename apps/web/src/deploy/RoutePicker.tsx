import { ActionIcon, Anchor, NativeSelect } from '@mantine/core';
import { ArrowLeftRight } from 'lucide-react';
import type { Site } from '../api/types.ts';
import type { Route } from './route.ts';

interface Props {
  routes: Route[];
  route: Route;
  onChange(names: { from: string; to: string }): void;
}

export function RoutePicker({ routes, route: { from, to }, onChange }: Props) {
  const end = (label: string, site: Site, others: Site[], choose: (name: string) => void) => (
    <div>
      <NativeSelect
        label={label}
        data={[...new Set(others.map(({ name }) => name))].sort()}
        value={site.name}
        onChange={(event) => choose(event.target.value)}
      />
      <Anchor display="block" size="xs" mt={4} truncate href={site.url} target="_blank" rel="noreferrer">
        {site.url.replace(/^https?:\/\//, '')}
      </Anchor>
    </div>
  );
  const [sources, targets] = [
    routes.map((one) => one.from),
    routes.flatMap((one) => (one.from === from ? one.to : [])),
  ];
  return (
    <div className="sheet route">
      {end('From', from, sources, (name) => onChange({ from: name, to: to.name }))}
      <ActionIcon
        variant="default"
        size={36}
        aria-label="Swap the two sites"
        title="Swap the two sites"
        disabled={!routes.some((one) => one.from === to && one.to === from)}
        onClick={() => onChange({ from: to.name, to: from.name })}
      >
        <ArrowLeftRight size={16} />
      </ActionIcon>
      {end('To', to, targets, (name) => onChange({ from: from.name, to: name }))}
    </div>
  );
}
