import { z } from 'zod';
import { type Codec, inSchemaOrder } from './codec.ts';

const role = z.strictObject({
  role: z.string().min(1).max(190),
  name: z.string(),
  capabilities: z.record(z.string(), z.boolean()).describe('False denies a capability.'),
});
export type Role = z.infer<typeof role>;

const tidyRole = ({ role, name, capabilities }: Role): Role => ({
  role,
  name,
  capabilities,
});

export const roleCodec: Codec<Role, Role> = {
  name: 'role',
  schema: role,
  tidy: tidyRole,
  export: tidyRole,
  import: tidyRole,
};

const optionalText = z.string().optional();

const user = z.strictObject({
  login: z.string().min(1).max(60),
  name: z.string().max(250).describe('The name that the site shows.'),
  slug: z.string().max(50).describe("In the address of the author's archive."),
  email: z.string().max(100).optional(),
  url: optionalText,
  roles: z.array(z.string().min(1)).min(1),
  firstName: optionalText,
  lastName: optionalText,
  nickname: optionalText,
  description: optionalText,
  locale: optionalText,
});
export type User = z.infer<typeof user>;

/** The bridge neither reads nor writes passwords, sessions or any other part of an account. */
export const userCodec: Codec<User, User> = {
  name: 'user',
  schema: user,
  tidy: (account) => inSchemaOrder(user, { ...account, roles: [...new Set(account.roles)].sort() }),
  export: (rows, exporter) => ({
    ...rows,
    url: exporter.text(rows.url ?? ''),
    description: exporter.text(rows.description ?? ''),
  }),
  import: (account, importer) => ({
    ...account,
    url: importer.text(account.url ?? ''),
    description: importer.text(account.description ?? ''),
  }),
};
