import { groupBy, isTemplateType, pathOf, type Section, sectionOf, tagsIn } from '@galley/content';
import { isSiteWide } from './divergence.ts';
import type { Side, Sides } from './side.ts';
import { usersOfEach } from './uses.ts';

export const SAMPLE = { changed: 100, users: 20, usersOfOne: 5, forSiteWide: 10, wholeSite: 60 };
const ITEMS_WEIGHED = 2000;
const LEVELS_OF_USE = 4;
const FRONT_SETTINGS = ['configuration/show_on_front', 'configuration/page_on_front'];

/** A page to prove. */
export interface Stop {
  /** Undefined for a page that is no item's, such as a front page that lists posts. */
  reference: string | undefined;
  path: string;
  title: string;
  url: URL;
  /** Undefined if the source does not show this page. */
  sourceUrl: URL | undefined;
}

function spread<T>(all: T[], count: number): T[] {
  return all.length <= count
    ? all
    : Array.from({ length: count }, (_, at) => all[Math.floor((at * all.length) / count)] as T);
}

/** Takes first the pages that have a type, template, shortcode, block or field which none before them has. */
function varied(side: Side, pages: string[], count: number): string[] {
  if (pages.length <= count) return pages;
  const perSection = [...groupBy(pages, sectionOf).values()];
  const weighed = perSection.flatMap((some) => spread(some, ITEMS_WEIGHED / 2)).slice(0, 2 * ITEMS_WEIGHED);
  const traits = weighed.map((reference): [string, string[]] => {
    const item = side.item(reference) ?? {};
    const meta = (item.meta ?? {}) as Record<string, unknown>;
    const tags = tagsIn(reference, item).map(({ name }) => name);
    return [
      reference,
      [`type ${sectionOf(reference)?.type}`, `template ${meta._wp_page_template}`, ...tags, ...Object.keys(meta)],
    ];
  });
  const [chosen, seen] = [new Set<string>(), new Set<string>()];
  const novelty = (own: string[]) =>
    own.reduce((sum, one) => sum + (seen.has(one) ? 0 : one.startsWith('type ') ? 100 : 1), 0);
  while (chosen.size < count) {
    const [reference, own] = traits.reduce((best, one) => (novelty(one[1]) > novelty(best[1]) ? one : best));
    if (novelty(own) === 0) break;
    chosen.add(reference);
    for (const trait of own) seen.add(trait);
  }
  return [
    ...chosen,
    ...spread(
      pages.filter((one) => !chosen.has(one)),
      count - chosen.size,
    ),
  ];
}

/** The pages that show changed items, also through patterns and parts, and whether any page may. */
function usersOf(sides: Sides, changed: string[], isShown: (reference: string) => boolean) {
  const { target } = sides;
  const [seen, users] = [new Set(changed), [] as string[]];
  // What is no page shows only through its users, so those come first.
  let level = changed.toSorted((a, b) => Number(target.isPage(a)) - Number(target.isPage(b))).slice(0, 200);
  for (let depth = 0; depth < LEVELS_OF_USE && level.length > 0; depth++) {
    const found = usersOfEach(sides, level, seen);
    for (const own of found) users.push(...varied(target, own.filter(isShown), SAMPLE.usersOfOne));
    // A menu that links to a changed page does not change with it.
    const carriers = found.filter((_, at) => !target.isPage(level[at] as string)).flat();
    level = spread(
      [...new Set(carriers)].filter((one) => !target.isPage(one) && sectionOf(one)?.type !== 'attachment'),
      200,
    );
    for (const reference of level) seen.add(reference);
  }
  const isEverywhere = [...seen].some((reference) => isSiteWide(sectionOf(reference) as Section));
  const templates = [...seen]
    .filter((one) => isTemplateType(sectionOf(one)?.type ?? ''))
    .map((one) => String(target.item(one)?.slug));
  return { users: [...new Set(users)], isEverywhere, templates };
}

function stopAt({ source, target }: Sides, reference: string): Stop {
  const item = target.item(reference);
  return {
    reference,
    path: pathOf(reference),
    title: String(item?.title || item?.name || reference),
    url: target.addressOf(reference) as URL,
    sourceUrl: source.addressOf(reference),
  };
}

/** The reference of the page that is a site's front page, if one is. */
function frontOf(side: Side): string | undefined {
  const [shows, page] = FRONT_SETTINGS.map((setting) => JSON.stringify(side.item(setting) ?? ''));
  const reference = /pages\/[^"}|]+/.exec(page as string)?.[0];
  return shows?.includes('"page"') && reference && side.has(reference) ? reference : undefined;
}

function frontStop({ source, target }: Sides): Stop {
  const reference = frontOf(target);
  return {
    reference,
    path: pathOf(reference ?? (FRONT_SETTINGS[0] as string)),
    title: reference ? String(target.item(reference)?.title) : 'Front page',
    url: target.at('/'),
    sourceUrl: reference === frontOf(source) ? source.at('/') : reference ? source.addressOf(reference) : undefined,
  };
}

/** The front page, the changed pages and some that use a changed item. Without `changed`, a sample of the whole site. */
export function chooseStops(sides: Sides, changed: string[] | undefined): { stops: Stop[]; leftOut: number } {
  const { source, target } = sides;
  const isShown = (reference: string) => target.isPage(reference) && target.addressOf(reference) !== undefined;
  const shared = () => [...target.comparison.items.keys()].filter((one) => source.has(one) && isShown(one)).sort();
  const own = changed ? changed.filter(isShown) : shared();
  const pages = varied(target, own, changed ? SAMPLE.changed : SAMPLE.wholeSite);
  const leftOut = own.length - pages.length;
  if (changed && changed.length > 0) {
    const { users, isEverywhere, templates } = usersOf(sides, changed, isShown);
    const further = isEverywhere ? shared() : [];
    // As in page-about, or single-book-dune.
    const isNamedByTemplate = (one: string) => templates.some((slug) => slug.endsWith(`-${one.split('/').at(-1)}`));
    pages.push(
      ...spread([...further.filter(isNamedByTemplate), ...users], SAMPLE.users),
      ...varied(target, further, SAMPLE.forSiteWide),
    );
  }
  const front = frontStop(sides);
  const others = [...new Set(pages)].filter((reference) => reference !== front.reference);
  return { stops: [front, ...others.map((reference) => stopAt(sides, reference))], leftOut };
}
