import type { OutputOf } from '@galley/sync';
import { table, withoutControlCodes } from '../terminal.ts';
import { formatTime } from './history.ts';

export function limitsView(limits: OutputOf<'createToken'>['limits']): string {
  if (!limits) return 'everything';
  const named = [
    ...limits.repos.map((repo) => `repository ${repo}`),
    ...(limits.sites ?? []).map((site) => `site ${site}`),
  ];
  return named.join(', ') || 'nothing';
}

export function tokensView({ tokens }: OutputOf<'listTokens'>): string[] {
  if (tokens.length === 0) return ['There are no tokens yet. `galley token create NAME` makes one.'];
  return table([
    ['ID', 'NAME', 'ROLE', 'CREATED', 'LAST USED', 'FOR'],
    ...tokens.map(({ id, name, role, createdAt, lastUsedAt, limits }) => [
      String(id),
      name,
      role,
      formatTime(createdAt),
      formatTime(lastUsedAt) || '-',
      limitsView(limits),
    ]),
  ]);
}

export function automationView(automation: OutputOf<'getAutomation'>): string[] {
  const { commitEvery, autoApply, notifyUrl, sendsTo, collectEvery } = automation;
  return [
    `Commit and push  ${commitEvery ?? 'off'}`,
    `Pull and apply   ${autoApply ? 'on' : 'off'}`,
    `Report a stop    ${notifyUrl ?? 'off'}`,
    `Send to live     ${sendsTo ? `to ${sendsTo}, collected every ${collectEvery}` : 'off'}`,
    ...(commitEvery || autoApply || sendsTo ? ['This happens while `galley serve` runs.'] : []),
  ].map(withoutControlCodes);
}

export function schedulesView({ schedules }: OutputOf<'listSchedules'>): string[] {
  if (schedules.length === 0) return ['There are no schedules yet.'];
  return table([
    ['WHAT', 'WHERE', 'EVERY', 'LAST', 'NEXT', 'PROBLEM'],
    ...schedules.map(({ kind, target, every, running, lastAt, nextAt, error }) => [
      kind,
      target || '-',
      every,
      formatTime(lastAt) || '-',
      running ? 'running' : formatTime(nextAt) || '-',
      error?.split('\n')[0] ?? '',
    ]),
  ]);
}

export function settingsView({ fromEnvironment, ...settings }: OutputOf<'getSettings'>): string[] {
  return table([
    ['SETTING', 'VALUE', ''],
    ...Object.entries(settings).map(([name, value]) => [
      name,
      String(value ?? 'off'),
      fromEnvironment.includes(name) ? 'from the environment' : '',
    ]),
  ]);
}
