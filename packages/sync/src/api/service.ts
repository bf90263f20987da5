import { z } from 'zod';
import { createSignInLink, signInLink } from '../access/sign-in-links.ts';
import { createToken, listTokens, revokeToken, token, tokenName } from '../access/tokens.ts';
import { automation, setAutomation, showAutomation } from '../automation/settings.ts';
import { listOfText } from '../operations/input-fields.ts';
import { visibleSchedules } from '../operations/visible.ts';
import { changeDestination } from '../release/requests/destination.ts';
import { role } from '../state/role.ts';
import { schedule } from '../state/schedules.ts';
import { getSettings, saveSettings, settings, settingsReport } from '../state/settings.ts';
import { endpoint, onlyWhatIsInReach } from './endpoint.ts';

const nothing = z.strictObject({});
const onSite = z.strictObject({ site: z.string() });

export const serviceEndpoints = {
  listTokens: endpoint({
    method: 'GET',
    path: '/tokens',
    summary: 'List the tokens',
    role: 'admin',
    input: nothing,
    touches: onlyWhatIsInReach,
    output: z.object({ tokens: z.array(token) }),
    run: async ({ installation }) => ({ tokens: await listTokens(installation) }),
  }),
  createToken: endpoint({
    method: 'POST',
    path: '/tokens',
    summary: 'Create a token, which is shown only this once',
    role: 'admin',
    input: z.strictObject({
      name: tokenName,
      role,
      repos: listOfText.optional().describe('Limits it to these repositories, and their sites.'),
      sites: listOfText.optional().describe('Limits it to these sites, and the branches that they follow.'),
    }),
    touches: onlyWhatIsInReach,
    output: token.extend({ token: z.string() }),
    run: ({ installation }, input) => createToken(installation, input),
  }),
  revokeToken: endpoint({
    method: 'DELETE',
    path: '/tokens/{id}',
    summary: 'Revoke a token, and end its sessions',
    role: 'admin',
    input: z.strictObject({ id: z.coerce.number().int() }),
    touches: onlyWhatIsInReach,
    logged: ({ id }, { name }) => ({ input: { id, name } }),
    output: token,
    run: ({ installation }, { id }) => revokeToken(installation, id),
  }),
  createSignInLink: endpoint({
    method: 'POST',
    path: '/sign-in-links',
    summary: 'Create a link that signs a browser in as an administrator',
    role: 'admin',
    input: z.strictObject({
      origin: settings.shape.publicUrl.unwrap().describe('Where the service is, unless the settings have a publicUrl.'),
    }),
    output: signInLink,
    run: ({ installation }, { origin }) => createSignInLink(installation, origin),
  }),
  getSettings: endpoint({
    method: 'GET',
    path: '/settings',
    summary: 'Show the settings',
    role: 'viewer',
    input: nothing,
    touches: onlyWhatIsInReach,
    output: settingsReport,
    run: ({ installation }) => getSettings(installation),
  }),
  setSettings: endpoint({
    method: 'PUT',
    path: '/settings',
    summary: 'Change the settings that are given',
    role: 'admin',
    changesSchedules: true,
    input: z.strictObject({
      ...settings.partial().shape,
      fromEnvironment: z.array(z.string()).optional().describe('Ignored, so that a reply can be sent back.'),
    }),
    output: settingsReport,
    run: ({ installation }, { fromEnvironment: _, ...changes }) =>
      saveSettings(installation, changes).then(() => getSettings(installation)),
  }),
  getAutomation: endpoint({
    method: 'GET',
    path: '/sites/{site}/automation',
    summary: 'Show what the service does for a site by itself',
    role: 'viewer',
    input: onSite,
    output: automation,
    run: (context, { site }) => showAutomation(context, site),
  }),
  setAutomation: endpoint({
    method: 'PUT',
    path: '/sites/{site}/automation',
    summary: "Change the parts of a site's automation that are given",
    role: 'admin',
    changesSchedules: true,
    input: onSite.extend({
      ...automation.partial().shape,
      allowHttp: z.boolean().optional().describe('Allows a notifyUrl with plain HTTP to a host other than loopback.'),
    }),
    touches: ({ sendsTo }) => ({ sites: [sendsTo ?? undefined] }),
    output: automation,
    run: (context, input) => setAutomation(context, input, () => changeDestination(context, input)),
  }),
  listSchedules: endpoint({
    method: 'GET',
    path: '/schedules',
    summary: 'List the schedules, with the outcome of their last runs',
    role: 'viewer',
    input: nothing,
    touches: onlyWhatIsInReach,
    output: z.object({ schedules: z.array(schedule) }),
    run: async ({ installation }) => ({ schedules: await visibleSchedules(installation) }),
  }),
};
