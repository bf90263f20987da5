import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Ajv } from 'ajv';
import type { ApiCall, ApiReply } from './host-stand-in.ts';
import { createScratch } from './scratch.ts';

const VERSION = '24.0.0';
const FILE = 'package/generated/api.github.com.json';
const PATHS = ['/repos/{owner}/{repo}', '/repos/{owner}/{repo}/pulls', '/repos/{owner}/{repo}/pulls/{pull_number}'];

// biome-ignore lint/suspicious/noExplicitAny: an OpenAPI document, walked as plain JSON.
type Json = any;

/** @octokit/openapi unpacks to 400 MB, so it is fetched on first use, and only the paths that Galley calls are kept. */
async function loadPaths(): Promise<Json> {
  const cache = resolve(process.env.GALLEY_CACHE || join(import.meta.dirname, '../../.cache'));
  const entry = join(cache, `github-openapi-${VERSION}.json`);
  if (!existsSync(entry)) {
    await mkdir(cache, { recursive: true });
    const scratch = await createScratch(cache);
    try {
      await scratch.run('npm', ['pack', '--silent', `@octokit/openapi@${VERSION}`]);
      await scratch.run('tar', ['xzf', `octokit-openapi-${VERSION}.tgz`, FILE]);
      const whole = JSON.parse(await readFile(join(scratch.folder, FILE), 'utf8'));
      const inlined = JSON.stringify(
        Object.fromEntries(PATHS.map((path) => [path, whole.paths[path]])),
        (key, value) =>
          key === 'examples'
            ? undefined
            : (value?.$ref
                ?.split('/')
                .slice(1)
                .reduce((at: Json, name: string) => at[name], whole) ?? value),
      );
      await writeFile(join(scratch.folder, 'paths.json'), inlined);
      await rename(join(scratch.folder, 'paths.json'), entry);
    } finally {
      await scratch.remove();
    }
  }
  return JSON.parse(await readFile(entry, 'utf8'));
}

/** No field that GitHub does not declare is let through. A reply may leave out those that Galley does not read. */
function closed(schema: Json, keepsRequired: boolean): Json {
  const { properties, items, required, nullable, type, enum: values } = schema;
  const fields = Object.entries(properties ?? {}).map(([name, field]) => [name, closed(field, keepsRequired)]);
  return {
    ...(type && { type, nullable: nullable ?? false }),
    ...(values && { enum: values }),
    ...(items && { items: closed(items, keepsRequired) }),
    ...(properties && { properties: Object.fromEntries(fields), additionalProperties: false }),
    ...(keepsRequired && required && { required }),
  };
}

/** Returns a function that lists the ways in which a call and its reply depart from GitHub's own description. */
export async function gitHubDescription(): Promise<(call: ApiCall, reply: ApiReply) => string[]> {
  const paths = await loadPaths();
  const ajv = new Ajv({ strict: false, allErrors: true });
  const lenient = new Ajv({ strict: false, coerceTypes: true });
  const faults = (checker: Ajv, what: string, schema: Json, value: unknown) =>
    checker.validate(schema, value) ? [] : [`${what}: ${checker.errorsText()}`];
  const schemaIn = (part: Json) => part?.content?.['application/json']?.schema;

  return ({ method, path, query, body }, reply) => {
    const template = PATHS.find((one) => new RegExp(`^${one.replace(/\{\w+\}/g, '[^/]+')}$`).test(path));
    const operation = template && paths[template][method.toLowerCase()];
    if (!operation) return [`${method} ${path} is not described`];
    const answer = schemaIn(operation.responses[reply.status]);
    if (!answer) return [`${method} ${path} has no status ${reply.status}`];
    const inQuery = operation.parameters.filter((one: Json) => one.in === 'query');
    const parameters = { properties: Object.fromEntries(inQuery.map((one: Json) => [one.name, one.schema])) };
    return [
      ...faults(lenient, 'query', closed(parameters, true), Object.fromEntries(query)),
      ...(operation.requestBody ? faults(ajv, 'request', closed(schemaIn(operation.requestBody), true), body) : []),
      ...faults(ajv, 'reply', closed(answer, false), reply.body),
    ];
  };
}
