import { type Fact, type Page, picturesInCss, readPage } from './page.ts';
import type { Side } from './side.ts';
import type { Answer } from './visitor.ts';

const STYLESHEETS_READ = 6;

/** What one visit to a page got. */
export interface View {
  answer: Answer;
  page: Page;
}

export const isOk = ({ status }: Answer): boolean => status >= 200 && status < 300;

export const factsOf = ({ page }: View, ...kinds: Fact['kind'][]): Fact[] =>
  page.facts.filter(({ kind }) => kinds.includes(kind));

export const textOf = (view: View): string =>
  factsOf(view, 'text')
    .map(({ key }) => key)
    .join(' ');

export async function visit(side: Side, url: URL, reference?: string): Promise<View> {
  const answer = await side.visitor.load(url);
  const isHtml = answer.type === '' || /html/i.test(answer.type);
  const page = readPage(isHtml ? answer.body : '', answer.url, side, reference && side.idOf(reference));
  // Page builders put a page's backgrounds in a stylesheet of its own, among the uploads.
  const sheets = page.facts.filter(({ kind, url }) => kind === 'stylesheet' && url && side.addresses.isUpload(url));
  for (const sheet of isOk(answer) ? sheets.slice(0, STYLESHEETS_READ) : []) {
    const css = side.addresses.isHarmless(sheet.url as URL) ? await side.visitor.stylesheet(sheet.url as URL) : '';
    for (const url of picturesInCss(css, sheet.url as URL)) {
      page.facts.push({ ...sheet, kind: 'picture', region: 'content', key: side.fileKey(url), shown: url.href, url });
    }
    page.mentions.push(css);
  }
  return { answer, page };
}
