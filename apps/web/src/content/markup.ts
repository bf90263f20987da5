import DOMPurify from 'dompurify';
import { PREFIX, withQuery } from '../api/client.ts';
import type { Mentions } from '../api/types.ts';
import { capitalized } from '../parts/wording.ts';

const TOKEN = /\{\{@(?:@|([a-z]+)(?::([^{}|\n]*))?(?:\|[a-z]+){0,8}\}\})/g;
const EMPTY_BLOCK = /<!-- wp:([\w/-]+) (\{[^<>]*\} )?\/-->/g;
const BREAKS = 'p,h1,h2,h3,h4,h5,h6,li,div,br,tr,figure,figcaption,blockquote,pre';

/** Where pictures are found: in a repository, or for those not committed yet, on a site. */
export interface Source {
  repo: string;
  site?: string | undefined;
}

export const pictureUrl = ({ repo, site }: Source, blob: string): string =>
  withQuery(`${PREFIX}/repos/${repo}/pictures/${blob}/bytes`, { site });

export const isPicture = (reference: string): boolean => /-(jpe?g|png|gif|webp|avif)(-\d+)?$/.test(reference);

export const contentOf = (item: Record<string, unknown> | null | undefined): string | undefined =>
  Array.isArray(item?.content) ? item.content.join('\n') : undefined;

export function withTitles(text: string, mentions: Mentions): string {
  return text.replace(TOKEN, (_, kind?: string, reference?: string) => {
    if (!kind) return '{{@';
    return reference === undefined ? '' : (mentions[reference]?.title ?? reference);
  });
}

/** Blocks that WordPress draws by itself have no markup, so each is named in its place. */
function withEmptyBlocksNamed(markup: string): string {
  return markup.replace(EMPTY_BLOCK, (_, name: string, attributes = '') => {
    const label = name === 'block' ? 'Pattern' : capitalized(name.replace(/^.*\//, '').replaceAll('-', ' '));
    const target = /\{\{@id:[^{}<>&]*\}\}/.exec(attributes)?.[0];
    return `<p>[${label}${target ? `: ${target}` : ''}]</p>`;
  });
}

/** The markup as nodes of an inert document, with nothing left that runs, loads or leads away. */
function inert(markup: string): HTMLElement {
  return DOMPurify.sanitize(withEmptyBlocksNamed(markup), {
    USE_PROFILES: { html: true },
    FORBID_TAGS: ['style', 'form', 'input', 'select', 'textarea', 'video', 'audio', 'source', 'dialog'],
    FORBID_ATTR: ['href', 'srcset', 'style', 'background', 'id'],
    RETURN_DOM: true,
  }) as HTMLElement;
}

/** What a reader sees, a line for each block. */
export function wordingOf(markup: string, mentions: Mentions): string {
  const body = inert(markup.replace(/\s+/g, ' '));
  for (const image of body.querySelectorAll('img')) {
    image.replaceWith(`[Picture: ${withTitles(pictureToken(image) ?? image.alt, mentions)}]`);
  }
  for (const block of body.querySelectorAll(BREAKS)) block.after('\n');
  return withTitles(body.textContent.replace(/\s*\n\s*/g, '\n').trim(), mentions);
}

/** A text from a field, which may be a reference, blocks or plain words. */
export const readable = (text: string, mentions: Mentions): string =>
  text.includes('<!-- wp:')
    ? wordingOf(text, mentions)
    : (Object.hasOwn(mentions, text) && mentions[text]?.title) || withTitles(text, mentions);

const pictureToken = (image: HTMLImageElement) => /^\{\{@file:[^{}]*\}\}/.exec(image.getAttribute('src') ?? '')?.[0];

/** HTML for a sandboxed frame. Pictures come from Galley, so that a page cannot tell its author who looks at it. */
export function previewOf(markup: string, mentions: Mentions, source: Source): string {
  const body = inert(markup);
  for (const image of body.querySelectorAll('img')) {
    const reference = pictureToken(image)?.slice('{{@file:'.length).split(/[|}]/)[0] ?? '';
    const blob = mentions[reference]?.media;
    if (blob && isPicture(reference)) image.setAttribute('src', pictureUrl(source, blob));
    else image.replaceWith(`[Picture${image.alt ? `: ${image.alt}` : ''}]`);
  }
  const texts = body.ownerDocument.createTreeWalker(body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) texts.currentNode.nodeValue = withTitles(texts.currentNode.nodeValue ?? '', mentions);
  return body.innerHTML;
}
