import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import { expect, it, onTestFinished } from 'vitest';
import { sitePair } from '../harness/deployment.ts';
import { startGitServer } from '../harness/git-server.ts';
import { snapshot } from '../harness/snapshot.ts';

function selfSigned(folder: string) {
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  return { file: cert, key: readFileSync(key), cert: readFileSync(cert) };
}

/** Ends TLS in front of a server, as a host's load balancer does. */
async function behindTls(url: string, certificate) {
  const { port, origin } = new URL(url);
  const server = createServer(certificate, (socket) => pipeline(socket, connect(+port, '127.0.0.1'), socket, () => {}));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return url.replace(origin, `https://127.0.0.1:${server.address().port}`);
}

it('reaches a site and a remote over HTTPS, and only with a certificate that it trusts', async () => {
  const { staging, production, galley, commit } = await sitePair({ fill: `make_post(['post_title' => 'Home']);` });
  const git = await startGitServer();
  onTestFinished(() => git.stop());
  const [remote, certificate] = [git.createRemote(), selfSigned(galley.dataFolder)];
  const trusting = { NODE_EXTRA_CA_CERTS: certificate.file };
  await commit();

  await galley.call('removeSite', { site: 'production' });
  const add = ['site', 'add', 'production', '--url', await behindTls(production.url, certificate), '--user', 'admin'];
  const addSite = (env = {}) => galley.cli([...add, '--domains', 'all', '--password-stdin'], production.password, env);
  expect(await addSite()).toMatchObject({ code: 1, stderr: expect.stringContaining('NODE_EXTRA_CA_CERTS') });
  expect(await addSite(trusting)).toMatchObject({ code: 0 });
  expect(await galley.cli(['apply', 'production', '--force', '--prune'], '', trusting)).toMatchObject({ code: 0 });
  expect(await snapshot(production)).toEqual(await snapshot(staging));

  await galley.cli(['remote', 'set', await behindTls(remote.url, certificate), '--token-stdin'], remote.token);
  expect(await galley.cli(['push'])).toMatchObject({ code: 1, stderr: expect.stringContaining('NODE_EXTRA_CA_CERTS') });
  expect(await galley.cli(['push'], '', trusting)).toMatchObject({ code: 0 });
  expect(remote.git('log', '--format=%s', 'main')).toBe('Work on staging');
});
