import { z } from 'zod';

/** In rising order: each role may do all that those before it may. */
export const role = z.enum(['viewer', 'editor', 'admin']);
export type Role = z.infer<typeof role>;

export const permits = (held: Role, needed: Role): boolean =>
  role.options.indexOf(held) >= role.options.indexOf(needed);
