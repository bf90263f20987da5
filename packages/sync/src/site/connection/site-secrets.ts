import { createHash } from 'node:crypto';
import { GalleyError } from '@galley/errors';
import type { OperationContext } from '../../operations/context.ts';

const PREFIX = 'GALLEY_SITE_SECRET_';

/** The variables that may hold a site's secret, the first winning. A repository can name no others. */
export const secretVariables = (site: string, name: string): string[] => [
  `${PREFIX}${site.toUpperCase().replace(/\W/g, '_')}__${name}`,
  PREFIX + name,
];

export function siteSecret({ installation }: OperationContext, site: string, name: string): string | undefined {
  // Two underscores would reach another site's secret.
  for (const variable of name.includes('__') ? [] : secretVariables(site, name)) {
    try {
      return installation.secrets.resolve(`env:${variable}`);
    } catch (error) {
      if (!(error instanceof GalleyError)) throw error;
    }
  }
  return undefined;
}

/** What the index keeps of a secret, to see that it has been replaced. */
export const secretDigest = (secret: string | undefined): string =>
  secret === undefined ? '' : createHash('sha256').update(secret).digest('hex').slice(0, 8);
