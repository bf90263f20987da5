import { type Item, replaceTokens } from '@galley/content';
import type { Guidance } from '@galley/errors';
import { datesAt, NO_DATE, parseDate, type Rows } from '@galley/transfer';
import type { ImportJob } from './job.ts';
import type { StagedEntry } from './staged.ts';

const POST = {
  ...{ title: '', slug: '', author: 0, parent: 0, menuOrder: 0, password: '', mimeType: '', sticky: false },
  ...{ excerpt: '', content: '', contentFiltered: '', terms: {}, labels: {}, meta: [] },
};
const TERM = { parent: 0, description: '', meta: [] };
const BLANK: Record<string, Rows> = {
  post: POST,
  term: TERM,
  menu: { ...TERM, autoAdd: false, entries: [] },
  comment: { parent: 0, author: 0, karma: 0, meta: [] },
};

const isUnpublished = (status: unknown): boolean => status === 'draft' || status === 'pending';

/** What WordPress would give a new object where its source says nothing. */
export class NewRows {
  readonly #now: { date: string; dateGmt: string };
  readonly #category: string | undefined;
  readonly #discussion: Record<string, unknown>;

  constructor(
    private readonly job: ImportJob,
    private readonly zone: string | number,
    private readonly author: string | undefined,
  ) {
    const { catalog } = job;
    this.#now = datesAt({ clock: Date.now(), offset: 0 }, zone);
    const category = String(catalog.setting('default_category'));
    this.#category = /^\{\{@id:[^{}]+\}\}$/.test(category)
      ? replaceTokens(category, ({ argument = '' }) => argument)
      : undefined;
    this.#discussion = {
      commentStatus: catalog.setting('default_comment_status') || 'closed',
      pingStatus: catalog.setting('default_ping_status') || 'closed',
    };
  }

  complete(
    { section, isWhole }: StagedEntry,
    stated: Rows,
    defaults: Rows | undefined,
    notices: { code: string; message: string | Guidance }[],
    exists: boolean,
  ): Rows {
    if (section.kind !== 'post') return { ...BLANK[section.kind], ...defaults, ...stated };
    const discussion = section.type === 'post' ? this.#discussion : { commentStatus: 'closed', pingStatus: 'closed' };
    const rows: Rows = { ...POST, ...discussion, status: this.job.options.status ?? 'draft', ...defaults, ...stated };
    if (rows.date === undefined) {
      // Dated now, it would be published at once.
      if (rows.status === 'future') {
        rows.status = 'draft';
        delete stated.status;
        if (!exists)
          notices.push({
            code: 'date_unknown',
            message: 'It is scheduled, but the source does not say for when, so it is a draft.',
          });
      }
      Object.assign(rows, this.#now, isUnpublished(rows.status) && { dateGmt: NO_DATE });
    }
    rows.dateGmt ??= datesAt(parseDate(rows.date as string), this.zone).dateGmt;
    if (!isWhole && rows.status === 'publish' && String(rows.dateGmt) > this.#now.dateGmt) rows.status = 'future';
    if (!rows.slug && !isUnpublished(rows.status)) rows.slug = defaults?.slug ?? '';
    return rows;
  }

  /** Gives a post that has none an author, unless its source has all that a site has and says so. */
  sign(item: Item, { section, isWhole }: StagedEntry): void {
    if (section.kind === 'post') item.author ??= isWhole ? this.job.options.author : this.author;
  }

  /** WordPress has no post without a category. */
  categorized(item: Item, { section, isWhole, wanted }: StagedEntry): Item {
    const terms = (item.terms ?? {}) as Record<string, unknown[]>;
    if (section.type !== 'post' || isWhole || wanted || !this.#category || terms.category?.length) return item;
    return { ...item, terms: { ...terms, category: [this.#category] } };
  }
}
