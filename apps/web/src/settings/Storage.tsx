import { Text } from '@mantine/core';
import { useOperation } from '../api/operations.ts';
import { useApi } from '../api/queries.ts';
import type { Place } from '../api/types.ts';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';
import { Running } from '../parts/Running.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { counted } from '../parts/wording.ts';

const amount = ({ files, bytes }: { files: number; bytes: number }): string =>
  `${counted(files, 'file')} (${(bytes / 2 ** 20).toLocaleString('en', { maximumFractionDigits: 1 })} MB)`;

export function Storage({ place }: { place: Place }) {
  const move = useOperation('setLfs', place);
  return (
    <Section
      title="Media"
      lead="Git LFS keeps media beside the history, so that a large library does not slow down every copy of it."
    >
      <Loaded query={useApi('getStorage', place)} what="the sizes">
        {({ lfs, media }) => (
          <>
            <Text size="sm">
              {place.branch} has {amount(media.inGit)} in Git, and {amount(media.inLfs)} in Git LFS.
            </Text>
            {media.missing.files > 0 && <Notice>A fetch has yet to download {amount(media.missing)} more.</Notice>}
            <Problem error={move.error} />
            <Warnings warnings={move.data?.warnings ?? []} />
            <Running operation={move.running} />
            <ConfirmButton
              needs="admin"
              w="fit-content"
              variant="default"
              question={lfs ? 'Move the media back to Git?' : 'Move the media to Git LFS?'}
              consequence={`One commit moves the present files. No site changes.${lfs ? '' : ' The remote has to offer Git LFS, which hosts may charge for.'}`}
              loading={move.isPending}
              onConfirm={() => move.mutate({ ...place, enabled: !lfs })}
            >
              {lfs ? 'Stop using Git LFS' : 'Use Git LFS'}
            </ConfirmButton>
          </>
        )}
      </Loaded>
    </Section>
  );
}
