import { useComputedColorScheme } from '@mantine/core';
import { useMemo } from 'react';
import type { Mentions } from '../api/types.ts';
import stylesheet from './frame.css?url';
import { previewOf, type Source } from './markup.ts';

export const highlighted = (markup: string): string => `<div class="galley-here">${markup}</div>`;

interface Props {
  label: string;
  markup: string;
  mentions: Mentions;
  source: Source;
  height: number;
}

function showHighlight({ contentDocument, contentWindow, clientHeight }: HTMLIFrameElement): void {
  const box = contentDocument?.querySelector('.galley-here')?.getBoundingClientRect();
  if (box) contentWindow?.scrollBy(0, box.top - Math.max(0, clientHeight - box.height) / 2);
}

/** The sandbox allows no scripts. It keeps the origin, since pictures need the session's cookie. */
export function PageFrame({ label, markup, mentions, source: { repo, site }, height }: Props) {
  const scheme = useComputedColorScheme('light', { getInitialValueInEffect: false });
  const body = useMemo(() => previewOf(markup, mentions, { repo, site }), [markup, mentions, repo, site]);
  const page = `<!doctype html><html lang="en" class="${scheme}"><title>Preview</title><link rel="stylesheet" href="${stylesheet}"><body>${body}`;
  return (
    <iframe
      // A frame that is given another document adds a step to the browser's history.
      key={page}
      className="sheet"
      title={label}
      sandbox="allow-same-origin"
      srcDoc={page}
      style={{ display: 'block', width: '100%', height }}
      onLoad={({ currentTarget }) => showHighlight(currentTarget)}
    />
  );
}
