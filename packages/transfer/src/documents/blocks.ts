import { serializeOuter } from 'parse5';
import { escapeHtml } from '../text/slug.ts';
import { attribute, type Element, elementsIn, isElement, type Node, textOfNode } from './html.ts';

const INLINE =
  /^(a|abbr|b|bdi|bdo|big|br|cite|code|data|del|dfn|em|font|i|img|ins|kbd|mark|q|rp|rt|ruby|s|samp|small|span|strike|strong|sub|sup|time|tt|u|var|wbr)$/;
const CONTAINERS = /^(div|section|article|main|header|footer|aside|center|hgroup|picture)$/;

/** The ID of the attachment that each image shows. */
export type ImageIds = ReadonlyMap<Element, number>;

const block = (name: string, html: string, attributes: object = {}): string => {
  const json = JSON.stringify(attributes);
  return `<!-- wp:${name} ${json === '{}' ? '' : `${json} `}-->\n${html}\n<!-- /wp:${name} -->`;
};

const quote = (value: string): string => escapeHtml(value).replaceAll('"', '&quot;');
const isBlank = (node: Node): boolean => !isElement(node) && /^[ \t\r\n\f]*$/.test(textOfNode(node));
const meaningful = (nodes: Node[]): Node[] => nodes.filter((node) => !isBlank(node));
const is = (node: Node | undefined, names: RegExp): node is Element =>
  node !== undefined && isElement(node) && names.test(node.tagName);
const isInline = (node: Node): boolean =>
  !isElement(node) || (INLINE.test(node.tagName) && node.childNodes.every(isInline));

const inline = (nodes: Node[]): string =>
  nodes
    .map((node) => serializeOuter(node))
    .join('')
    .replace(/[ \t\r\n\f]+/g, ' ')
    .replace(/ ?<br> ?/g, '<br>')
    .trim();

/** Each block's markup is what its `save` function would write, which is what the editor checks it against. */
export function toBlocks(nodes: Node[], ids: ImageIds): string {
  const blocks: string[] = [];
  let run: Node[] = [];
  const endRun = () => {
    const images = meaningful(run).map((node) => image(node, '', ids));
    if (images.every(Boolean)) blocks.push(...(images as string[]));
    else blocks.push(block('paragraph', `<p>${inline(run)}</p>`));
    run = [];
  };
  for (const node of nodes) {
    if (isInline(node)) run.push(node);
    else {
      endRun();
      blocks.push(blockOf(node as Element, ids) ?? block('html', serializeOuter(node)));
    }
  }
  endRun();
  return blocks.filter(Boolean).join('\n\n');
}

/** Undefined where no block holds all that the element does. */
function blockOf(element: Element, ids: ImageIds): string | undefined {
  const { tagName, childNodes } = element;
  if (tagName === 'p' || CONTAINERS.test(tagName))
    return toBlocks(
      childNodes.filter((node) => !is(node, /^source$/)),
      ids,
    );
  if (/^h[1-6]$/.test(tagName) && childNodes.every(isInline)) {
    const [level, anchor] = [Number(tagName[1]), attribute(element, 'id')];
    const html = `<${tagName} class="wp-block-heading"${anchor ? ` id="${quote(anchor)}"` : ''}>${inline(childNodes)}</${tagName}>`;
    return block('heading', html, level === 2 ? {} : { level });
  }
  if (tagName === 'ul' || tagName === 'ol') return list(element);
  if (tagName === 'blockquote')
    return block('quote', `<blockquote class="wp-block-quote">${toBlocks(childNodes, ids)}</blockquote>`);
  if (tagName === 'hr') return block('separator', '<hr class="wp-block-separator has-alpha-channel-opacity"/>');
  if (tagName === 'pre') return preformatted(element);
  if (tagName === 'table') return table(element, '');
  if (tagName !== 'figure') return undefined;
  const caption = childNodes.find((node) => is(node, /^figcaption$/)) as Element | undefined;
  const [only, other] = meaningful(childNodes).filter((node) => node !== caption);
  if (!only || other || !(caption?.childNodes ?? []).every(isInline)) return undefined;
  const captionHtml = caption
    ? `<figcaption class="wp-element-caption">${inline(caption.childNodes)}</figcaption>`
    : '';
  return is(only, /^table$/) ? table(only, captionHtml) : image(only, captionHtml, ids);
}

function image(node: Node, caption: string, ids: ImageIds): string | undefined {
  const [img, other] = is(node, /^a$/) ? meaningful(node.childNodes) : [node];
  if (!is(img, /^img$/) || other || !attribute(img, 'src')) return undefined;
  const [id, title, href] = [ids.get(img), attribute(img, 'title'), attribute(node as Element, 'href')];
  const parts = [`src="${quote(attribute(img, 'src') ?? '')}"`, `alt="${quote(attribute(img, 'alt') ?? '')}"`];
  const tag = `<img ${[...parts, ...(id ? [`class="wp-image-${id}"`] : []), ...(title ? [`title="${quote(title)}"`] : [])].join(' ')}/>`;
  const html = `<figure class="wp-block-image${id ? ' size-full' : ''}">${href ? `<a href="${quote(href)}">${tag}</a>` : tag}${caption}</figure>`;
  return block('image', html, { ...(id && { id, sizeSlug: 'full' }), ...(href && { linkDestination: 'custom' }) });
}

function list(element: Element): string | undefined {
  const items = meaningful(element.childNodes).map((node) => (is(node, /^li$/) ? listItem(node) : undefined));
  if (items.length === 0 || !items.every(Boolean)) return undefined;
  const { tagName } = element;
  const start = tagName === 'ol' ? Number.parseInt(attribute(element, 'start') ?? '', 10) || undefined : undefined;
  const html = `<${tagName}${start ? ` start="${start}"` : ''} class="wp-block-list">${items.join('\n\n')}</${tagName}>`;
  return block('list', html, tagName === 'ol' ? { ordered: true, start } : {});
}

/** An item holds text and then lists. Paragraphs in it become lines. */
function listItem({ childNodes }: Element): string | undefined {
  const end = childNodes.findLastIndex((node) => !is(node, /^[uo]l$/) && !isBlank(node)) + 1;
  const lists = meaningful(childNodes.slice(end)).map((node) => list(node as Element));
  const text = childNodes.slice(0, end);
  const lines = meaningful(text).every((node) => is(node, /^p$/))
    ? meaningful(text).map((node) => (node as Element).childNodes)
    : [text];
  if (!lists.every(Boolean) || !lines.flat().every(isInline)) return undefined;
  return block('list-item', `<li>${lines.map(inline).join('<br>')}${lists.join('\n\n')}</li>`);
}

function preformatted(element: Element): string {
  // As the editor does, so that no shortcode runs and no lone URL is embedded.
  const text = escapeHtml(textOfNode(element).replace(/\n$/, ''))
    .replaceAll('[', '&#91;')
    .replace(/^([ \t]*https?:)\/\/(?=[^\s<>"]+[ \t]*$)/m, '$1&#47;&#47;');
  return meaningful(element.childNodes).some((node) => is(node, /^code$/))
    ? block('code', `<pre class="wp-block-code"><code>${text}</code></pre>`)
    : block('preformatted', `<pre class="wp-block-preformatted">${text}</pre>`);
}

function table(element: Element, caption: string): string | undefined {
  const inside = elementsIn(element);
  const cells = inside.filter((one) => is(one, /^t[dh]$/));
  const isPlain = (cell: Element) =>
    cell.childNodes.every(isInline) && !attribute(cell, 'colspan') && !attribute(cell, 'rowspan');
  if (cells.length === 0 || !cells.every(isPlain) || inside.some((one) => is(one, /^caption$/))) return undefined;
  const cell = (one: Element) => {
    const align = /left|center|right/.exec(
      attribute(one, 'align') ?? /text-align:\s*\w+/.exec(attribute(one, 'style') ?? '')?.[0] ?? '',
    )?.[0];
    return `<${one.tagName}${align ? ` class="has-text-align-${align}" data-align="${align}"` : ''}>${inline(one.childNodes)}</${one.tagName}>`;
  };
  const sections = ['thead', 'tbody', 'tfoot'].map((name) => {
    const rows = inside.filter(
      (one) => one.tagName === 'tr' && one.parentNode?.nodeName === name && one.childNodes.some(isElement),
    );
    const html = rows.map((row) => `<tr>${row.childNodes.filter(isElement).map(cell).join('')}</tr>`).join('');
    return html && `<${name}>${html}</${name}>`;
  });
  return block('table', `<figure class="wp-block-table"><table>${sections.join('')}</table>${caption}</figure>`, {
    hasFixedLayout: false,
  });
}
