import { useQuery } from '@tanstack/react-query';
import { createContext, useContext } from 'react';
import { ApiError, loadRoutes, PREFIX, request, setCsrfToken } from '../api/client.ts';
import { queryClient, SESSION_KEY } from '../api/queries.ts';
import type { Place, Role } from '../api/types.ts';

export interface Session {
  name: string;
  role: Role;
  /** Only for a limited token. */
  reach?: { repos: string[]; sites?: string[]; branches: Place[] };
  csrf: string;
}

const PATH = `${PREFIX}/session`;
const ROLES: Role[] = ['viewer', 'editor', 'admin'];

async function begin(asked: Promise<Session>): Promise<Session> {
  const [session] = await Promise.all([asked, loadRoutes()]);
  setCsrfToken(session.csrf);
  return session;
}

export async function signIn(token: string): Promise<void> {
  const session = await begin(request('POST', PATH, { token }));
  queryClient.clear();
  queryClient.setQueryData(SESSION_KEY, session);
}

export async function signOut(): Promise<void> {
  await request('DELETE', PATH);
  localStorage.removeItem(DRAFTS_KEY);
  location.assign('/sign-in');
}

/** Unsaved edits to conflicts are content, so they leave the browser with the person. */
export const DRAFTS_KEY = 'galley-drafts';

/** Its data is null if nobody is signed in. */
export function useSessionQuery() {
  return useQuery({
    queryKey: SESSION_KEY,
    staleTime: 10_000,
    queryFn: () =>
      begin(request('GET', PATH)).catch((error) => {
        if (error instanceof ApiError && error.status === 401) return null;
        throw error;
      }),
  });
}

export const SessionContext = createContext<Session | undefined>(undefined);
export const useSession = () => useContext(SessionContext) as Session;

/** Why the person may not do what takes this role, if they may not. */
export function useMissingRole(needed: Role): string | undefined {
  const { role } = useSession();
  if (ROLES.indexOf(role) >= ROLES.indexOf(needed)) return undefined;
  return `This takes the ${needed} role, and you are signed in as ${role}.`;
}

/** A path on this service, whatever `next` says. */
export function localPath(next: string | null): string {
  if (!next?.startsWith('/') || !URL.canParse(next, location.origin)) return '/';
  const { origin, pathname, search } = new URL(next, location.origin);
  return origin === location.origin && !pathname.startsWith('//') ? pathname + search : '/';
}
