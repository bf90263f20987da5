import { counted, type OutputOf } from '@galley/sync';
import { withoutControlCodes } from '../terminal.ts';
import { shortCommit, warningLines } from './changes.ts';

type Report = OutputOf<'getStorage'>;

const amount = ({ files, bytes }: Report['packs'], noun = 'file') =>
  `${counted(files, noun)}, ${(bytes / 2 ** 20).toFixed(1)} MB`;

export function storageView({ branch, lfs, media: { inGit, inLfs, missing }, packs }: Report): string[] {
  return [
    withoutControlCodes(`${branch} keeps new media in ${lfs ? 'Git LFS' : 'Git'}.`),
    `  In Git      ${amount(inGit)}`,
    `  In Git LFS  ${amount(inLfs)}`,
    ...(missing.files > 0 ? [`  Missing     ${amount(missing)}; \`galley fetch\` asks the remote again`] : []),
    `  History     ${amount(packs, 'pack')}`,
  ];
}

export function lfsView(result: OutputOf<'setLfs'>): string[] {
  const { commit, warnings } = result;
  return [
    commit ? `Committed ${shortCommit(commit)}. No site has to change.` : 'Nothing to change.',
    ...storageView(result),
    ...warningLines(warnings),
  ];
}

export const packsView = ({ packs }: Report): string[] => [`The repository has ${amount(packs, 'pack')}.`];
