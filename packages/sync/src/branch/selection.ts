import { domainOf, pathOf } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import { didYouMean } from '../messages/did-you-mean.ts';

/** Whether a reference is meant by a domain's ID, a path, a folder or a reference. */
export function matchesSelector(choice: string, reference: string): boolean {
  const plain = choice
    .replaceAll('\\', '/')
    .replace(/^(\.\/)?(wordpress(\/|$))?/, '')
    .replace(/\/$/, '');
  const path = pathOf(reference).slice('wordpress/'.length);
  if (path === plain || reference === plain || domainOf(reference)?.id === choice) return true;
  const isMedia = reference.startsWith('attachments/') && plain.slice(0, plain.lastIndexOf('/')) === reference;
  return isMedia || path.startsWith(`${plain}/`) || (plain === '' && choice !== '');
}

/** The references that `--only` chooses, or all of them. A choice that means nothing is an error, since it is a typo. */
export function selectItems(
  references: Iterable<string>,
  only: string[] | undefined,
  domains: string[] = [],
): Set<string> {
  const all = [...references];
  if (!only) return new Set(all);
  const known = new Set(all);
  return new Set(
    only.flatMap((choice) => {
      const exact = choice.replace(/^wordpress\/|(\/attachment)?\.json$/g, '');
      const meant =
        known.has(exact) && !choice.endsWith('/')
          ? [exact]
          : all.filter((reference) => matchesSelector(choice, reference));
      if (meant.length > 0 || domains.includes(choice)) return meant;
      const guess = didYouMean(exact, [...domains, ...all]);
      throw new GalleyError({
        code: 'unknown_item',
        kind: 'usage',
        message: `${choice} is neither an enabled domain nor the path of an item.`,
        hint: guidance({
          advice: `${guess}The site's page lists the items that have changed.`,
          hint: `${guess}\`galley domains SITE\` lists the domains, and \`galley status SITE\` the paths that have changed.`,
        }),
      });
    }),
  );
}
