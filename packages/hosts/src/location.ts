import { GalleyError, type Guidance, guidance } from '@galley/errors';

export const PROVIDERS = ['github', 'gitlab', 'git'] as const;
export type Provider = (typeof PROVIDERS)[number];

export interface Location {
  /** For Git over HTTP. */
  url: string;
  provider: Provider;
  /** Null for plain Git. */
  apiUrl: string | null;
}

const ALIASES: Record<string, string> = {
  'www.github.com': 'github.com',
  'ssh.github.com': 'github.com',
  'www.gitlab.com': 'gitlab.com',
  'altssh.gitlab.com': 'gitlab.com',
};

const refuse = (message: string, hint: string | Guidance) =>
  new GalleyError({ code: 'invalid_url', kind: 'usage', message, hint });

/** Understands the address for cloning over HTTPS or SSH, and that of any page of the repository. */
export function locate(text: string, given: { provider?: Provider; apiUrl?: string | null } = {}): Location {
  const url = asHttp(text.trim());
  url.hostname = ALIASES[url.hostname] ?? url.hostname;
  url.search = '';
  url.hash = '';
  const provider = given.provider ?? recognise(url, given.apiUrl ?? '');
  if (provider === 'git') {
    if (!given.apiUrl) return { url: url.href, provider, apiUrl: null };
    throw refuse(
      'An API address is only for GitHub and GitLab.',
      guidance({
        advice: 'Choose one of them as the host, or leave the API address empty.',
        hint: 'Add --provider github or --provider gitlab.',
      }),
    );
  }
  url.pathname = `/${repositoryPath(url, provider)}.git`;
  return { url: url.href, provider, apiUrl: given.apiUrl?.replace(/\/+$/, '') ?? usualApi(url, provider) };
}

function asHttp(text: string): URL {
  const ssh =
    /^(?:git\+)?ssh:\/\/(?:[^@/]+@)?([^:/]+)(?::\d+)?\/(.+)$/i.exec(text) ?? /^[\w.-]+@([\w.-]+):\/?(.+)$/.exec(text);
  const hasNoScheme = /^[\w-]+(\.[\w-]+)+(:\d+)?\//.test(text);
  const address = ssh ? `https://${ssh[1]}/${ssh[2]}` : hasNoScheme ? `https://${text}` : text;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw refuse(
    'That is not the address of a repository.',
    'Give it as in https://github.com/example/content or git@gitlab.com:example/content.git.',
  );
}

function recognise({ hostname, pathname }: URL, apiUrl: string): Provider {
  if (/(^|[.-])github[.-]|\.ghe\.com$/.test(hostname) || /\/api\/v3\/?$/.test(apiUrl)) return 'github';
  if (/(^|[.-])gitlab[.-]/.test(hostname) || pathname.includes('/-/') || /\/api\/v4\/?$/.test(apiUrl)) return 'gitlab';
  return 'git';
}

function repositoryPath({ pathname, host }: URL, provider: Provider): string {
  const all = (pathname.split('/-/')[0] as string).split('/').filter(Boolean);
  const isPage = provider === 'github' && !all.at(-1)?.endsWith('.git');
  const path = (isPage ? all.slice(0, 2) : all).join('/');
  if (path.includes('/') || path.endsWith('.git')) return path.replace(/\.git$/, '');
  throw refuse('The address names no repository.', `Give it in full, as in https://${host}/example/content.`);
}

function usualApi({ hostname, origin }: URL, provider: Provider): string {
  if (provider === 'gitlab') return `${origin}/api/v4`;
  return hostname === 'github.com' || hostname.endsWith('.ghe.com') ? `https://api.${hostname}` : `${origin}/api/v3`;
}
