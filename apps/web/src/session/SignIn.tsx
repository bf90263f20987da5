import { Button, Code, PasswordInput, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import { Navigate, useLocation, useNavigate } from 'react-router';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Brand } from '../shell/Shell.tsx';
import { localPath, SessionContext, signIn, useSessionQuery } from './session.ts';

export function SignedIn({ children }: { children: ReactNode }) {
  const { pathname, search } = useLocation();
  const hash = new URLSearchParams({ next: pathname + search }).toString();
  return (
    <Loaded query={useSessionQuery()} what="Galley" quiet>
      {(session) =>
        session ? (
          <SessionContext value={session}>{children}</SessionContext>
        ) : (
          <Navigate to={{ pathname: '/sign-in', hash }} replace />
        )
      }
    </Loaded>
  );
}

export function SignIn() {
  useDocumentTitle('Sign in · Galley');
  const navigate = useNavigate();
  const link = new URLSearchParams(useLocation().hash.slice(1));
  const [code, next] = [link.get('code'), localPath(link.get('next'))];
  const [token, setToken] = useState('');
  const { mutate, error, isPending } = useMutation({
    mutationFn: signIn,
    onSuccess: () => navigate(next, { replace: true }),
  });
  useEffect(() => {
    if (!code) return;
    navigate({ hash: new URLSearchParams({ next }).toString() }, { replace: true });
    mutate(code);
  }, [code, next, mutate, navigate]);

  return (
    <main>
      <Stack maw={420} mx="auto" mt="12vh">
        <Brand />
        <Stack
          className="sheet"
          p="xl"
          component="form"
          onSubmit={(event) => {
            event.preventDefault();
            mutate(token.trim());
          }}
        >
          <Title order={1}>Sign in</Title>
          <Text size="sm" c="dimmed">
            Open the link that <Code>galley serve</Code> printed, or enter a token from your administrator.
          </Text>
          <PasswordInput
            label="Token"
            required
            withAsterisk={false}
            autoComplete="current-password"
            value={token}
            onChange={(event) => setToken(event.target.value)}
          />
          <Problem error={error} />
          <Button type="submit" loading={isPending}>
            Sign in
          </Button>
        </Stack>
      </Stack>
    </main>
  );
}
