import { type ApiReply, type Dialect, type HostState, pageOf, type StoredRequest } from './host-stand-in.ts';

const ID = 4200;
const refuse = (status: number, message: string, more = {}): ApiReply => ({ status, body: { message, ...more } });
const invalid = (error: object) =>
  refuse(422, 'Validation Failed', { errors: [{ resource: 'PullRequest', ...error }] });

const listed = (request: StoredRequest, state: HostState) => ({
  number: request.number,
  html_url: `https://github.example.test/${state.path}/pull/${request.number}`,
  state: request.state === 'open' ? 'open' : 'closed',
  title: request.title,
  body: request.description,
  merge_commit_sha: request.landedAs ?? null,
  head: { ref: request.source, sha: state.headOf(request), repo: { id: request.fromFork ? ID + 1 : ID } },
  base: { ref: request.base },
});
const whole = (request: StoredRequest, state: HostState) => ({
  ...listed(request, state),
  merged: request.state === 'merged',
});

/** Its replies have only the fields that matter here. The hosts' suite checks them against GitHub's description. */
export const gitHub: Dialect = {
  provider: 'github',
  apiRoot: '/api/v3',
  path: 'acme/content',
  protection: 'GH006: Protected branch update failed for refs/heads/main.',

  answer(call, state) {
    const { method, path, query, body = {} } = call;
    const { remote, requests } = state;
    const token = call.headers.authorization?.replace(/^(token|bearer) /i, '');
    if (token !== remote.token && token !== remote.readOnlyToken) return refuse(401, 'Bad credentials');

    if (path === `/repos/${state.path}` || path === `/repositories/${ID}`) {
      const [login, name] = state.path.split('/');
      return { status: 200, body: { id: ID, name, owner: { login } } };
    }
    if (path === `/repos/${state.firstPath}`) {
      return { ...refuse(301, 'Moved Permanently'), headers: { location: `${state.apiUrl}/repositories/${ID}` } };
    }
    const [isPulls, number] = new RegExp(`^/repos/${state.path}/pulls(?:/(\\d+))?$`).exec(path) ?? [];
    const one = requests[Number(number) - 1];
    if (!isPulls || (number && !one)) return refuse(404, 'Not Found');
    if (method !== 'GET' && token !== remote.token)
      return refuse(403, 'Resource not accessible by personal access token');

    if (one) {
      if (method === 'PATCH')
        Object.assign(one, { description: body.body ?? one.description, title: body.title ?? one.title });
      return { status: 200, body: whole(one, state) };
    }
    if (method === 'GET') {
      const all = requests.map((request) => listed(request, state));
      const wanted = all.filter((pull) => pull.state === query.get('state') && pull.base.ref === query.get('base'));
      return pageOf(wanted, call, state);
    }
    const { head: source = '', base = '', title = '', body: description = '' } = body;
    if (!state.hasBranch(source)) return invalid({ field: 'head', code: 'invalid' });
    if (!state.hasBranch(base)) return invalid({ field: 'base', code: 'invalid' });
    if (
      requests.some(
        (other) => other.state === 'open' && !other.fromFork && other.source === source && other.base === base,
      )
    ) {
      return invalid({ code: 'custom', message: `A pull request already exists for acme:${source}.` });
    }
    const created: StoredRequest = { number: requests.length + 1, source, base, title, description, state: 'open' };
    requests.push(created);
    return { status: 201, body: whole(created, state) };
  },
};
