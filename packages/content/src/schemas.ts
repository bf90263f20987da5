import { builtInDomains } from './domains.ts';
import { tableRowCodec } from './items/table-row.ts';
import { jsonSchemaOf } from './json-file.ts';
import { profileKind } from './profiles/profile.ts';
import { projectKind } from './project-file.ts';

/** The JSON Schema of each kind of file, by its name in schemas/. */
export function publishedSchemas(): Map<string, unknown> {
  const kinds = [
    projectKind,
    profileKind,
    tableRowCodec,
    ...builtInDomains.flatMap(({ sections }) => sections.map(({ codec }) => codec)),
  ];
  return new Map(kinds.map((kind) => [`${kind.name}.schema.json`, jsonSchemaOf(kind)]));
}
