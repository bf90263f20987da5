export {
  builtInOptions,
  customOptionSection,
  type Domain,
  domainById,
  domainOf,
  firstReleaseOptions,
  sectionFor,
  sectionOf,
  THEME_REFERENCE,
} from './domains.ts';
export { Exporter, type Notice, type SourceSite } from './exporter.ts';
export { fits, fitsAny } from './glob.ts';
export { groupBy } from './grouping.ts';
export { type Importer, type TargetSite, userReference } from './importer.ts';
export {
  exportItem,
  importItem,
  parseItem,
  parsePrintedItem,
  printFlatItem,
  printItem,
  referencesIn,
} from './item-file.ts';
export type { Role, User } from './items/accounts.ts';
export { type Attachment, type AttachmentRows, isPlainPath } from './items/attachment.ts';
export type { Item } from './items/codec.ts';
export type { Comment, CommentRows } from './items/comment.ts';
export type { Menu, MenuRows } from './items/menu.ts';
export type { MenuEntry, MenuEntryRows } from './items/menu-entry.ts';
export type { MetaRow } from './items/meta.ts';
export { exportSlug, type Post, type PostRows } from './items/post.ts';
export type { NamedRows, ThemeModRows } from './items/setting.ts';
export type { Sidebar, SidebarRows } from './items/sidebar.ts';
export type { TermRows } from './items/term.ts';
export type { TranslationRows, Translations } from './items/translations.ts';
export { keySegment, mediaFileName, ReferencePool } from './keys.ts';
export { MAX_DEPTH, MAX_ITEM_BYTES, MAX_MEDIA_BYTES, tooLarge } from './limits.ts';
export { LocalValues } from './local/local-values.ts';
export { isAttachment, mediaPathOf, pathOf, referenceAt } from './paths.ts';
export { fromPairs, looksSerialized, serialize, toPairs, unserialize, unwrap, type Value } from './php/serialized.ts';
export { bridgeGrants } from './profiles/bridge-grants.ts';
export { FIELD_POST_TYPE } from './profiles/custom-fields.ts';
export { definesTypes, domainDefinedBy } from './profiles/definitions.ts';
export type { BuilderDocument } from './profiles/documents.ts';
export { OVERLAYS, type Overlay, type Profile, type Table } from './profiles/profile.ts';
export { isProfilePath, PROFILES_FOLDER, parseProfile, tablesIn } from './profiles/profile-file.ts';
export { cachesOf, Profiles } from './profiles/profiles.ts';
export { editProject, faultIn, type RulesFragment, rulesIn } from './project-edits.ts';
export { NEW_PROJECT_FILE, PROJECT_PATH, type Project, parseProject } from './project-file.ts';
export { type Candidate, candidatesIn, tagsIn } from './references/candidates.ts';
export { danglingIdsIn } from './references/dangling.ts';
export { renameReferences } from './references/renaming.ts';
export { type Entity, ReferenceRules } from './references/rules.ts';
export { namesDefinedIn, wordsInMeta } from './references/shared-names.ts';
export {
  type Meaning,
  meaningsOf,
  type NamedThings,
  type Suspect,
  SuspectFinder,
} from './references/suspects.ts';
export { isTemplateType, templateName, templatesIn } from './references/templates.ts';
export { publishedSchemas } from './schemas.ts';
export {
  attachmentSection,
  commentSection,
  earlierFileSection,
  entityOf,
  KINDS,
  type Kind,
  type NaturalKey,
  navigationSection,
  type Section,
  typeOf,
} from './sections.ts';
export { mayBeSpread } from './spread/spread.ts';
export { type Addresses, AddressFinder } from './text/addresses.ts';
export { type JsonMember, type JsonNode, scanJson, scanJsonDocument } from './text/json-spans.ts';
export { replaceTokens, type Token } from './text/tokens.ts';
