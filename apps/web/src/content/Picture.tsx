import { Text } from '@mantine/core';
import { useState } from 'react';
import { pictureUrl, type Source } from './markup.ts';

export function Picture({ source, blob, title }: { source: Source; blob: string; title: string }) {
  const [failed, setFailed] = useState<string>();
  return (
    <figure style={{ margin: '4px 0' }}>
      {failed !== blob && (
        <img
          src={pictureUrl(source, blob)}
          alt={title}
          style={{ display: 'block', maxWidth: '100%', maxHeight: 220, borderRadius: 6 }}
          onError={() => setFailed(blob)}
        />
      )}
      <Text component="figcaption" size="xs" c="dimmed" mt={4}>
        {failed === blob ? `${title} (this file has no preview)` : title}
      </Text>
    </figure>
  );
}
