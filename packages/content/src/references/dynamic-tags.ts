import { idsMatching, type Sighting } from './rules.ts';

const tag = (names: string): RegExp =>
  new RegExp(String.raw`\{\{(?:${names}) (?:[^{}\n]{0,500}?\|)?id:([1-9]\d{0,14})(?=[|}])`, 'g');

// The tags about an author take the ID of a post by that author.
const OF_POSTS = tag(String.raw`(?:post|comments|author)_\w{1,30}|featured_image|term_list|media`);
const OF_TERMS = tag('term_meta');
const OF_USERS = tag('user_meta');

/** IDs in the dynamic tags of GenerateBlocks, such as `{{post_title id:7}}`. */
export function idsInDynamicTags(text: string): Sighting[] {
  if (!text.includes('{{')) return [];
  return [
    ...idsMatching(text, 0, 'post', OF_POSTS),
    ...idsMatching(text, 0, 'term', OF_TERMS),
    ...idsMatching(text, 0, 'user', OF_USERS),
  ];
}
