import { groupBy, pathOf, sectionOf, tagsIn } from '@galley/content';
import { counted } from '../messages/wording.ts';
import { decoded } from './addresses.ts';
import type { Circumstances } from './circumstances.ts';
import { culpritOf } from './excuses.ts';
import { type Finding, isOfFrame } from './finding.ts';
import type { Gap } from './gaps.ts';
import type { Fact } from './page.ts';
import type { Sides } from './side.ts';
import { blame, type StrayId } from './stray-ids.ts';
import { quoted } from './words.ts';

const GAPS_EXPLAINED = 100;

const fileOf = ({ url }: Fact): string => decoded(url?.pathname.split('/').findLast(Boolean) ?? url?.host ?? '');

function describe({ source }: Sides, { fact, instead }: Gap): Pick<Finding, 'code' | 'message'> {
  const { kind, shown } = fact;
  if (kind === 'field')
    return { code: 'missing_form', message: `A form lacks the field ${quoted(shown)}, or is missing` };
  if (kind === 'link') {
    const message = `The link ${quoted(shown)} leads to ${instead?.url?.pathname}, and on ${source.name} to ${fact.url?.pathname}`;
    return instead
      ? { code: 'wrong_link', message }
      : { code: 'missing_text', message: `The link to ${fact.url?.pathname} is missing` };
  }
  if (kind === 'text') {
    return instead
      ? {
          code: 'wrong_text',
          message: `The page says ${quoted(instead.shown)} where ${source.name} says ${quoted(shown)}`,
        }
      : { code: 'missing_text', message: `The text ${quoted(shown)} is missing` };
  }
  if (kind !== 'picture')
    return { code: 'missing_file', message: `The ${kind === 'embed' ? 'embedded' : kind} ${fileOf(fact)} is missing` };
  return instead
    ? {
        code: 'wrong_picture',
        message: `The page shows the picture ${fileOf(instead)} where ${source.name} shows ${fileOf(fact)}`,
      }
    : { code: 'missing_picture', message: `The picture ${fileOf(fact)} is missing` };
}

/** For a gap that no stray ID explains. */
async function otherCause({ source, target }: Sides, fact: Fact, circumstances: Circumstances): Promise<string> {
  if (circumstances.written.has(fact.key))
    return `${target.name} holds it and does not show it. A plugin or the theme there alters the page.`;
  const parts = fact.region === 'content' ? circumstances.parts : [];
  const absent = parts.find((part) => source.has(part) && !target.has(part) && sectionOf(part)?.kind !== 'user');
  if (absent) return `The page needs ${pathOf(absent)}, which is not on ${target.name}.`;
  const tags = parts
    .flatMap((part) => tagsIn(part, target.item(part) ?? {}))
    .filter(({ place, name }) => place === 'shortcode' || /^(?!core\/).*\//.test(name));
  const [ours, theirs] = await Promise.all([source.plugins(), target.plugins()]);
  const lacking = ours.filter(({ slug }) => !theirs.some((other) => other.slug === slug));
  const used = lacking.find(({ shortcodes, blocks }) =>
    tags.some(({ name }) => shortcodes.includes(name) || blocks.includes(name.split('/')[0] as string)),
  );
  if (used) return `The page uses ${used.name}, which is not active on ${target.name}.`;
  const [tag] = tags;
  const shows = tag ? `What the ${tag.place} ${tag.name} shows` : 'It';
  const plugins =
    lacking.length > 0
      ? `, or comes from a plugin that is not active on ${target.name}, such as ${lacking[0]?.name}`
      : `, or code on ${target.name} differs`;
  return `${shows} may be kept in a setting, table or post type that Galley does not track${plugins}.`;
}

/** Where no ID is seen at work in a gap: the one that is in another gap, or one that the same part of the page holds. */
function suspectFor({ fact }: Gap, gaps: Gap[], circumstances: Circumstances): StrayId | undefined {
  const near = gaps.filter((other) => other.fact.region === fact.region);
  const held = circumstances.strayIds.filter((one) => one.isRendered && one.isOfPage === (fact.region === 'content'));
  if (circumstances.written.has(fact.key)) return undefined;
  return near.map((gap) => culpritOf(gap, circumstances)).find(Boolean) ?? held.find(({ isLikely }) => isLikely);
}

/** One finding for each kind of gap and each cause. A link that is lost with its words is no further finding. */
export async function findingsOf(sides: Sides, gaps: Gap[], circumstances: Circumstances): Promise<Finding[]> {
  const first = gaps.slice(0, GAPS_EXPLAINED);
  const described = first
    .filter(({ fact, instead }) => fact.kind !== 'link' || instead || first.every((gap) => gap.fact.kind === 'link'))
    .map((gap) => ({
      gap,
      ...describe(sides, gap),
      culprit: culpritOf(gap, circumstances) ?? suspectFor(gap, first, circumstances),
    }));
  const groups = groupBy(described, ({ gap, code, culprit }) =>
    JSON.stringify([code, isOfFrame(gap.fact), culprit?.sighting.suspect.rule]),
  );
  const findings: Finding[] = [];
  for (const group of groups.values()) {
    const [{ gap, code, message, culprit }] = group as [(typeof described)[number]];
    const rest = group.length > 1 ? `, with ${counted(group.length - 1, 'further difference')} of the kind` : '';
    const reason = culprit ? blame(sides, culprit) : { cause: await otherCause(sides, gap.fact, circumstances) };
    findings.push({
      code,
      message: `${message}${rest}.`,
      ...reason,
      subject: gap.fact.key,
      isOfFrame: isOfFrame(gap.fact),
    });
  }
  return findings;
}
