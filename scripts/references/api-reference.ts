import { anchorOf, code, page, prose, sentences, table } from './markdown.ts';
import { formsOf, nameOf, type OpenApi, type Operation, routesOf, type Schema, valuesOf } from './openapi.ts';

/** Each route goes under the first that matches. */
const TOPICS: Record<string, RegExp> = {
  Sites: / \/api\/v1\/sites/,
  Repositories: / \/api\/v1\/repos/,
  Operations: / \/api\/v1\/operations/,
  'The service': / \/api\/v1\//,
  'Outside the prefix': /./,
};

export function apiReference(document: OpenApi): string {
  const routes = [...routesOf(document)];
  const topics = Object.keys(TOPICS);
  const topicOf = (route: string) => topics.find((topic) => TOPICS[topic]?.test(route));
  const body = topics.flatMap((topic) => [
    `## ${topic}`,
    ...routes.filter(([route]) => topicOf(route) === topic).flatMap((route) => describe(document, ...route)),
  ]);

  const shapes = new Map<string, string[]>();
  for (let text = body.join(), size = -1; size < shapes.size; text = [...shapes.values()].join()) {
    size = shapes.size;
    for (const [, name = ''] of text.matchAll(/\[(\w+)\]\(#shape-/g)) {
      shapes.set(name, [`### Shape ${name}`, fieldsOf(document, document.components?.schemas?.[name] ?? {}, 'Field')]);
    }
  }
  return page([
    '# API reference',
    '`npm run references` writes this page from the OpenAPI document, which a service gives in full at ' +
      '`/api/v1/openapi.json`. [The REST API](api.md) explains tokens, operations and errors.',
    'Routes are under `/api/v1`, unless their section says otherwise. A `?` marks what may be absent.',
    [...topics, 'Shapes'].map((topic) => `[${topic}](${anchorOf(topic)})`).join(', '),
    ...body,
    '## Shapes',
    ...[...shapes.keys()].sort().flatMap((name) => shapes.get(name) ?? []),
  ]);
}

function describe(document: OpenApi, route: string, operation: Operation): string[] {
  const { summary, parameters = [], requestBody, responses, 'x-role': role } = operation;
  const query = parameters.filter((parameter) => parameter.in === 'query');
  const isOperation = parameters.some(({ name }) => name === 'prefer');
  const [type = 'application/json', body] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  const reply = responses['200']?.content?.['application/json']?.schema;
  const result = isOperation ? reply?.properties?.result : reply;
  const [outcome] = (result?.anyOf ?? [result]).filter((form) => form && form.type !== 'null');
  const notes = [
    role && `Role: ${role}`,
    isOperation && 'It starts an operation',
    type !== 'application/json' && `The body is ${code(type)}`,
  ];
  return [
    `### ${route.replace('/api/v1', '')}`,
    `${sentences(prose(summary), ...notes)}.`,
    table(
      ['Query', 'Type', 'Meaning'],
      query.map(({ name, required, description, schema }) => rowOf(name, required, { description, ...schema })),
    ),
    body?.schema ? fieldsOf(document, body.schema, 'Body') : '',
    outcome?.$ref
      ? `${isOperation ? 'Its result is' : 'It replies with'} ${typeOf(outcome)}.`
      : fieldsOf(document, outcome ?? {}, isOperation ? 'Result' : 'Reply'),
  ];
}

function fieldsOf(document: OpenApi, schema: Schema, title: string): string {
  const tables = formsOf(document, schema).map(({ properties = {}, required = [] }, at) =>
    table(
      [at === 0 ? title : 'Or', 'Type', 'Meaning'],
      Object.entries(properties).map(([name, field]) => rowOf(name, required.includes(name), field)),
    ),
  );
  return tables.filter(Boolean).join('\n\n');
}

function rowOf(name: string, isRequired: boolean | undefined, schema: Schema): string[] {
  const description = schema.description ?? schema.anyOf?.[0]?.description;
  const notes = sentences(prose(description), 'default' in schema && `Default: ${code(schema.default)}`);
  return [code(isRequired ? name : `${name}?`), typeOf(schema), notes];
}

function typeOf(schema: Schema): string {
  if (schema.$ref) return `[${nameOf(schema.$ref)}](${anchorOf(`Shape ${nameOf(schema.$ref)}`)})`;
  const forms = (schema.anyOf ?? schema.oneOf)?.map(typeOf) ?? valuesOf(schema)?.map(code);
  if (forms) return [...new Set(forms)].join(' or ');
  if (schema.items) return `list of ${typeOf(schema.items)}`;
  if (!schema.properties) return [schema.type ?? 'any'].flat().join(' or ');
  const fields = Object.keys(schema.properties).map((name) => (schema.required?.includes(name) ? name : `${name}?`));
  return code(`{${fields.join(', ')}}`);
}
