import { Button, Code, CopyButton, Group } from '@mantine/core';

export function Copyable({ children }: { children: string }) {
  return (
    <Group gap="xs" wrap="nowrap">
      <Code style={{ overflowWrap: 'anywhere' }}>{children}</Code>
      <CopyButton value={children}>
        {({ copied, copy }) => (
          <Button flex="none" size="compact-xs" variant="default" onClick={copy}>
            {copied ? 'Copied' : 'Copy'}
          </Button>
        )}
      </CopyButton>
    </Group>
  );
}
