import { Button } from '@mantine/core';
import { useRouteError } from 'react-router';
import { Empty } from '../parts/Empty.tsx';
import { Page } from '../parts/Page.tsx';

/** For an address that names no view, and for a view that failed to render. */
export function ErrorPage() {
  const error = useRouteError();
  const back = (
    <Button component="a" href="/">
      Go to the start
    </Button>
  );
  return (
    <Page title={error instanceof Error ? 'This page could not be shown' : 'There is no such page'} width={720}>
      <Empty title={error instanceof Error ? error.message : 'Check the address'} action={back} />
    </Page>
  );
}
