export interface Schema {
  $ref?: string;
  type?: string | string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  description?: string;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  items?: Schema;
  [keyword: string]: unknown;
}

type Content = Record<string, { schema?: Schema }>;

export interface Operation {
  summary?: string;
  'x-role'?: string;
  parameters?: { name: string; in: string; required?: boolean; description?: string; schema: Schema }[];
  requestBody?: { content: Content };
  responses: Record<string, { content?: Content }>;
}

export interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
  components?: { schemas?: Record<string, Schema> };
}

/** Keyed as in `GET /api/v1/sites`. */
export function routesOf({ paths }: OpenApi): Map<string, Operation> {
  return new Map(
    Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation] as const),
    ),
  );
}

export const nameOf = ($ref: string): string => $ref.slice($ref.lastIndexOf('/') + 1);

/** The forms that a value may take, each with at most one type, and with references followed. */
export function formsOf(document: OpenApi, schema: Schema): Schema[] {
  if (schema.$ref) return formsOf(document, document.components?.schemas?.[nameOf(schema.$ref)] ?? {});
  const forms = schema.anyOf ?? schema.oneOf;
  if (forms) return forms.flatMap((form) => formsOf(document, form));
  return Array.isArray(schema.type) ? schema.type.map((type) => ({ ...schema, type })) : [schema];
}

export const valuesOf = (schema: Schema): unknown[] | undefined =>
  schema.enum ?? ('const' in schema ? [schema.const] : undefined);
