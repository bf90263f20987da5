import { pathOf } from '@galley/content';
import { decoded, isStaticFile } from './addresses.ts';
import { type Finding, isOfFrame } from './finding.ts';
import type { Fact } from './page.ts';
import type { Side, Sides } from './side.ts';
import { isOk, type View } from './view.ts';
import type { Answer } from './visitor.ts';
import { quoted } from './words.ts';

export const PER_PAGE = { files: 80, links: 50, sizes: 5 };

const NOUNS: Partial<Record<Fact['kind'], string>> = { picture: 'picture', stylesheet: 'stylesheet', script: 'script' };

/** A site that is busy, or that refuses robots, says nothing about the address. */
function isDead(answer: Answer, isFile: boolean): boolean {
  if (answer.leadsTo) return false;
  if (isOk(answer))
    return isFile && (answer.body === '' ? /^image/.test(answer.type) : /^text\/html/.test(answer.type));
  return (
    [404, 410, 500].includes(answer.status) ||
    (isFile && answer.status === 403) ||
    /without end/.test(answer.failure ?? '')
  );
}

const mayAsk = ({ addresses }: Side, { kind, isAction }: Fact, url: URL): boolean =>
  addresses.owns(url) && (isStaticFile(url) || (kind === 'link' && !isAction && addresses.isHarmless(url)));

function kindOfLink(target: Side, { key, isAroundContent, entry }: Fact) {
  if (!isAroundContent && !entry?.isPost) return 'written';
  const item = target.pageAt(key);
  return item && target.addressOf(item) ? 'known' : 'around';
}

/** What the source has in the place of one of the target's addresses. */
function counterpartOf({ source, target }: Sides, ours: View | undefined, fact: Fact, url: URL): URL {
  const alike = ours?.page.facts.filter(({ kind }) => kind === fact.kind) ?? [];
  const hasSameWords = ({ shown }: Fact) => fact.kind === 'link' && shown === fact.shown && shown !== '';
  const twin = alike.find(({ key }) => key === fact.key) ?? alike.find(hasSameWords);
  const sizeOf = ({ pathname }: URL) => /-\d+x\d+\.\w+$/.exec(pathname)?.[0];
  const sameSize = [twin?.url, ...(twin?.variants ?? [])].find((one) => one && sizeOf(one) === sizeOf(url));
  return sameSize ?? twin?.url ?? source.at(target.addresses.routeOf(url));
}

/** The item that a dead link means, if the source shows it and the target does not. */
function unshownItem({ source, target }: Sides, { key }: Fact): string | undefined {
  const item = source.pageAt(key);
  if (!item || !source.addressOf(item)) return undefined;
  return !target.addressOf(item) || target.item(item)?.slug !== source.item(item)?.slug ? item : undefined;
}

function deadLink(sides: Sides, fact: Fact, answer: Answer): Finding & { ownEdit?: string } {
  const { source, target } = sides;
  const route = decoded(target.addresses.routeOf(fact.url as URL));
  const item = isStaticFile(fact.url as URL) ? undefined : unshownItem(sides, fact);
  const state = item ? target.comparison.items.get(item) : undefined;
  const wasThere = state?.base !== undefined || state?.object !== undefined;
  const why = wasThere
    ? `has been removed, moved or unpublished on ${target.name}`
    : `has not been shipped to ${target.name}`;
  return {
    code: 'dead_link',
    subject: route,
    isOfFrame: isOfFrame(fact),
    message: `The link ${fact.shown ? `${quoted(fact.shown)} ` : ''}to ${route} is dead: ${answer.failure ?? `HTTP ${answer.status}`}.`,
    cause: item
      ? `${pathOf(item)} ${why}.`
      : `What ${source.name} has at that address is not on ${target.name}, or fails there. It may be of a kind that Galley does not track.`,
    ...(item && wasThere && { ownEdit: item }),
  };
}

function missingFile({ source, target }: Sides, fact: Fact, url: URL, answer: Answer): Finding {
  const route = decoded(target.addresses.routeOf(url));
  const isTracked = source.comparison.items.has(fact.key);
  const ofUpload = isTracked
    ? `The file, or this size of it, is missing from ${target.name}'s uploads.`
    : `The file is among ${source.name}'s uploads, but is no item of the media library that Galley tracks. A plugin may have made it.`;
  return {
    code: fact.kind === 'picture' ? 'missing_picture' : 'missing_file',
    subject: fact.key,
    isOfFrame: isOfFrame(fact),
    message: `The ${NOUNS[fact.kind] ?? 'file'} ${route} does not load: ${isOk(answer) ? 'what comes is not that file' : `HTTP ${answer.status}`}.`,
    cause: target.addresses.isUpload(url)
      ? ofUpload
      : `It belongs to a theme or a plugin, whose files Galley does not carry.`,
  };
}

/**
 * The pictures, files and links of a page that lead nowhere on the target, and somewhere on the source. Of a source that
 * is closed to visitors, only files can be asked. `ownEdit` is the item that a link would lead to but for the target's edit.
 */
export async function deadEnds(sides: Sides, ours: View | undefined, theirs: View, isSourceOpen: boolean) {
  const { source, target } = sides;
  const rank = ({ region, entry }: Fact) => (region === 'content' ? 0 : 2) + Number(entry !== undefined);
  const facts = theirs.page.facts.toSorted((a, b) => rank(a) - rank(b));
  const addresses = [
    ...facts.flatMap((fact) => (fact.url ? { fact, url: fact.url } : [])),
    ...facts.flatMap((fact) => fact.variants?.slice(0, PER_PAGE.sizes).map((url) => ({ fact, url })) ?? []),
  ];
  const left = { ...PER_PAGE };
  const findings: (Finding & { ownEdit?: string })[] = [];
  for (const { fact, url } of addresses) {
    const isFile = isStaticFile(url);
    if (!mayAsk(target, fact, url) || (!isFile && !isSourceOpen)) continue;
    const takeTurn = () =>
      isFile
        ? left.files-- > 0
        : left.links > 0 && target.visitor.budget.takeLink(kindOfLink(target, fact)) && left.links-- > 0;
    if (!target.visitor.hasProbed(url) && !takeTurn()) continue;
    const answer = await target.visitor.probe(url);
    if (!isDead(answer, isFile)) continue;
    const counterpart = counterpartOf(sides, ours, fact, url);
    if (!mayAsk(source, fact, counterpart)) continue;
    const there = await source.visitor.probe(counterpart);
    const isKnownToExist =
      !isSourceOpen &&
      source.has(fact.key) &&
      url === fact.url &&
      !source.comparison.lookup.objects.get(fact.key)?.missing;
    const works = !isDead(there, isFile) && (isOk(there) || there.leadsTo !== undefined);
    if (!works && !isKnownToExist) continue;
    findings.push(fact.kind === 'link' ? deadLink(sides, fact, answer) : missingFile(sides, fact, url, answer));
  }
  return findings;
}
