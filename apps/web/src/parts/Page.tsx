import { Group, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  lead?: ReactNode;
  actions?: ReactNode;
  width?: number;
  children: ReactNode;
}

export function Page({ title, lead, actions, width, children }: Props) {
  useDocumentTitle(`${title} · Galley`);
  return (
    <Stack maw={width} mx="auto">
      <Group justify="space-between" align="flex-end">
        <div style={{ flex: '1 1 320px', minWidth: 0, overflowWrap: 'anywhere' }}>
          <Title order={1}>{title}</Title>
          <Text c="dimmed" size="sm">
            {lead}
          </Text>
        </div>
        <Group gap="xs">{actions}</Group>
      </Group>
      {children}
    </Stack>
  );
}

export function Section({ title, lead, children }: Pick<Props, 'title' | 'lead' | 'children'>) {
  return (
    <Stack component="section" aria-label={title} className="sheet" p="lg">
      <div>
        <Title order={2}>{title}</Title>
        <Text c="dimmed" size="sm">
          {lead}
        </Text>
      </div>
      {children}
    </Stack>
  );
}
