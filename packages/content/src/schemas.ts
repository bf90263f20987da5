import { builtInDomains } from './domains.ts';
import { jsonSchemaOf } from './json-file.ts';
import { projectKind } from './project-file.ts';

/** The JSON Schema of each kind of file, by its name in schemas/. */
export function publishedSchemas(): Map<string, unknown> {
  const kinds = [projectKind, ...builtInDomains.flatMap(({ sections }) => sections.map(({ codec }) => codec))];
  return new Map(kinds.map((kind) => [`${kind.name}.schema.json`, jsonSchemaOf(kind)]));
}
