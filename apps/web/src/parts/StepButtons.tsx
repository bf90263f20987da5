import type { NextStep } from '@galley/sync';
import { Button, Group } from '@mantine/core';
import { Link, useLocation } from 'react-router';
import { linksFor } from './step-links.ts';

interface Props {
  steps: NextStep[] | undefined;
  onFollow?(): void;
}

/** A button leads to the screen where its step is taken, and changes nothing itself. */
export function StepButtons({ steps = [], onFollow }: Props) {
  const { pathname, search } = useLocation();
  const links = linksFor(steps).filter(({ to }) => to !== pathname + search);
  if (links.length === 0) return null;
  return (
    <Group mt="xs" gap="xs">
      {links.map(({ label, to, isDownload }) => (
        <Button
          key={to}
          size="xs"
          variant="default"
          component={Link}
          to={to}
          reloadDocument={isDownload}
          onClick={onFollow}
        >
          {label}
        </Button>
      ))}
    </Group>
  );
}
