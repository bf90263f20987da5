import { type ApiReply, type Dialect, type HostState, pageOf, type StoredRequest } from './host-stand-in.ts';

const ID = 7300;
const refuse = (status: number, message: string | string[]): ApiReply => ({ status, body: { message } });

const shown = (request: StoredRequest, state: HostState) => ({
  iid: request.number,
  web_url: `https://gitlab.example.test/${state.path}/-/merge_requests/${request.number}`,
  state: request.state === 'open' ? 'opened' : request.state,
  title: request.title,
  description: request.description,
  source_branch: request.source,
  target_branch: request.base,
  source_project_id: request.fromFork ? ID + 1 : ID,
  sha: state.headOf(request),
  merge_commit_sha: null,
  squash_commit_sha: request.landedAs ?? null,
});

/** Written from GitLab's documentation and source, and checked against no specification. */
export const gitLab: Dialect = {
  provider: 'gitlab',
  apiRoot: '/api/v4',
  path: 'acme/web/sites/content',
  protection: 'GitLab: You are not allowed to push code to protected branches on this project.',

  answer(call, state) {
    const { method, path, query, body = {} } = call;
    const { remote, requests } = state;
    const token = call.headers['private-token'] ?? call.headers.authorization?.replace(/^Bearer /, '');
    if (token !== remote.token && token !== remote.readOnlyToken) return refuse(401, '401 Unauthorized');

    const [, project = '', list, number] = /^\/projects\/([^/]+)(\/merge_requests(?:\/(\d+))?)?$/.exec(path) ?? [];
    const name = decodeURIComponent(project);
    if (![String(ID), state.path, state.firstPath].includes(name)) return refuse(404, '404 Project Not Found');
    if (name === state.firstPath && name !== state.path) {
      if (method !== 'GET') return refuse(405, 'Non GET methods are not allowed for moved projects');
      return { status: 301, headers: { location: `${state.apiUrl}/projects/${ID}${list ?? ''}` } };
    }
    if (!list) return { status: 200, body: { id: ID, path_with_namespace: state.path } };
    const one = requests[Number(number) - 1];
    if (number && !one) return refuse(404, '404 Not found');
    if (method !== 'GET' && token !== remote.token) return { status: 403, body: { error: 'insufficient_scope' } };

    if (one) {
      if (method === 'PUT')
        Object.assign(one, { description: body.description ?? one.description, title: body.title ?? one.title });
      return { status: 200, body: shown(one, state) };
    }
    if (method === 'GET') {
      const all = requests.map((request) => shown(request, state));
      const wanted = all.filter(
        (one) => one.state === query.get('state') && one.target_branch === query.get('target_branch'),
      );
      return pageOf(wanted, call, state);
    }
    const { source_branch: source = '', target_branch: base = '', title = '', description = '' } = body;
    if (!state.hasBranch(source) || !state.hasBranch(base)) return refuse(400, ['The branch does not exist']);
    if (
      requests.some(
        (other) => other.state === 'open' && !other.fromFork && other.source === source && other.base === base,
      )
    ) {
      return refuse(409, ['Another open merge request already exists for this source branch']);
    }
    const created: StoredRequest = { number: requests.length + 1, source, base, title, description, state: 'open' };
    requests.push(created);
    return { status: 201, body: shown(created, state) };
  },
};
