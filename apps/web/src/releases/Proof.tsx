import { Anchor, Group, Stack } from '@mantine/core';
import type { Release } from '../api/types.ts';
import { Notice } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { counted, withIndexKeys } from '../parts/wording.ts';
import { AddRule } from '../rules/AddRule.tsx';

/** Links to one page on several sites, by the site's name. A site says what its addresses are, so only the web's count. */
export function PageLinks({ title, urls }: { title: string; urls: Record<string, string | undefined> }) {
  const links = Object.entries(urls).filter(([, url]) => /^https?:\/\//.test(url ?? ''));
  return links.map(([site, url]) => (
    <Anchor
      key={site}
      size="sm"
      underline="always"
      href={url}
      target="_blank"
      rel="noreferrer"
      aria-label={`View on ${site}: ${title}`}
    >
      View on {site}
    </Anchor>
  ));
}

/** What a visitor got after a release. */
export function Proof({ release: { from, to }, proof }: { release: Release; proof: NonNullable<Release['proof']> }) {
  const { checked, problems, pages, warnings } = proof;
  return (
    <Section title="The proof" lead={`Galley loaded ${counted(checked, 'page')} on both sites, as a visitor does.`}>
      {problems.length === 0 && checked > 0 && <Notice tone="added" title={`No problem was found on ${to}.`} />}
      {withIndexKeys(problems).map(([key, { path, url, message, cause, rule }]) => {
        const page = pages.find((one) => one.url === url) ?? pages.find((one) => one.path === path);
        const title = page?.title ?? url;
        return (
          <Notice key={key} tone="removed" title={`${title}: ${message}`}>
            {cause}
            <Group mt="xs" gap="sm">
              {rule && <AddRule rule={rule} sites={[from, to]} />}
              <PageLinks title={title} urls={{ [from]: page?.sourceUrl, [to]: url }} />
            </Group>
          </Notice>
        );
      })}
      <Warnings warnings={warnings} />
      {pages.length > 0 && (
        <details open={pages.length <= 6}>
          <summary className="caption">The pages that were loaded</summary>
          <Stack gap="xs" mt="xs">
            {pages.map(({ title, url, sourceUrl }) => (
              <div key={url} className="item-line">
                <span>{title}</span>
                <PageLinks title={title} urls={{ [from]: sourceUrl, [to]: url }} />
              </div>
            ))}
          </Stack>
        </details>
      )}
    </Section>
  );
}
