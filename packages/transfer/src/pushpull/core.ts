import { attachmentSection, commentSection, type Section, sectionOf, serialize } from '@galley/content';
import type { Entry } from '../entry.ts';
import { BadValue } from '../refusal.ts';
import { type JsonObject, listIn, objectIn, textIn } from '../text/json.ts';
import { columnOf } from '../wordpress/php-values.ts';
import { faultOfPath, originalOf } from '../wordpress/uploads.ts';
import {
  type Converter,
  entry,
  metaRows,
  type PushPullItem,
  postLink,
  sectionNamed,
  termLink,
  termRows,
  text,
} from './item.ts';

export const post: Converter = (item, context) => {
  const { json, payload, metadata, title } = item;
  const section = sectionNamed('post', objectIn(metadata.restoration).postType);
  const terms = new Map<string, number[]>();
  // A language is no ordinary term, and comes with its plugin's domain.
  for (const term of listIn(metadata.terms)
    .map(objectIn)
    .filter(({ taxonomy }) => taxonomy !== 'language'))
    terms.set(text(term.taxonomy), [...(terms.get(text(term.taxonomy)) ?? []), termLink(term, context)]);
  const rows = {
    title,
    slug: text(json.slug),
    status: textIn(json.postStatus) ?? 'draft',
    content: text(payload.postContent),
    meta: metaRows(metadata.postMeta),
    terms: Object.fromEntries(terms),
  };
  return [entry(item, section, rows)];
};

const term: Converter = (item, context) => {
  const { taxonomy } = objectIn(item.metadata.restoration);
  const rows = termRows({ ...item.payload, taxonomy, slug: item.json.slug, termMeta: item.metadata.termMeta }, context);
  return [entry(item, sectionNamed('term', taxonomy), rows)];
};

const attachment: Converter = (item) => {
  const { payload, metadata, json, media } = item;
  const path = text(payload.uploadsPath);
  const fault = faultOfPath(path);
  if (fault) throw new BadValue(fault);
  const isCopy = Boolean(objectIn(metadata.attachmentMetadata).original_image) && originalOf(path).path !== path;
  const alt = text(payload.altText);
  const rows = {
    ...{ title: text(payload.title), slug: text(json.slug), status: 'inherit', mimeType: text(payload.mimeType) },
    ...{ excerpt: text(payload.caption), content: text(payload.description) },
    meta: alt ? [['_wp_attachment_image_alt', alt]] : [],
    file: isCopy ? originalOf(path) : { path, scaled: false },
  };
  return [
    { ...entry(item, attachmentSection, rows), blankMeta: ['_wp_attachment_image_alt'], media: { ...media, isCopy } },
  ];
};

const menu: Converter = (item, context) => {
  const items = listIn(item.payload.items).map(objectIn);
  const entries = items.map((one) => {
    const { objectRef, taxonomyRef } = objectIn(one.reference);
    const objectId = taxonomyRef ? termLink(objectIn(taxonomyRef), context) : postLink(objectRef, context);
    if (!objectId && one.type === 'post_type')
      context.warn('target_unknown', `PushPull did not record what "${one.label}" in the menu ${item.title} leads to.`);
    const fields = { type: one.type, object: one.objectType, url: one.url, target: one.target, xfn: one.xfn };
    return {
      parent: one.parentItemKey ? items.findIndex(({ itemKey }) => itemKey === one.parentItemKey) : null,
      objectId,
      ...{ title: text(one.label), content: text(one.description), excerpt: text(one.attrTitle), status: 'publish' },
      meta: [
        ...Object.entries(fields).map(([name, value]) => [`_menu_item_${name}`, text(value)]),
        ['_menu_item_classes', serialize(listIn(one.classes).map(text))],
      ],
    };
  });
  const [section, slug] = [sectionNamed('term', 'nav_menu'), text(item.json.slug)];
  const link = context.links.numberOf({ to: 'item', folder: section.folder, name: slug, isSlug: true });
  const own = entry(item, section, { name: item.title, slug, description: text(item.payload.description), entries });
  const locations = listIn(item.payload.locations).map((name) => ({
    ...entry(item, sectionOf('menus/locations/any') as Section, { location: text(name), menu: link }),
    ...{ id: text(name), title: text(name) },
  }));
  return [own, ...locations];
};

const settings = (item: PushPullItem, values: JsonObject): Entry[] =>
  Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ({
      ...entry(item, sectionOf(`configuration/${name}`) as Section, { name, value: columnOf(value) }),
      ...{ id: name, title: name, oldId: name },
      needs: typeof value === 'number' && value > 0 ? [{ link: value, column: name }] : [],
    }));

const manifest: Converter = (item, context) => {
  const slug = textIn(item.json.defaultLogicalKey);
  return slug ? settings(item, { default_category: termLink({ taxonomy: 'category', slug }, context) }) : [];
};

const comment: Converter = (item, context) => {
  const { payload, metadata, json } = item;
  const [approved, parent] = [text(json.postStatus), text(payload.parentCommentLogicalKey)];
  if (!/^[01]$/.test(approved))
    return [{ where: item.path, title: item.title, reason: 'It is spam, or in the trash.' }];
  const rows = {
    post: postLink(objectIn(payload.postRef).objectRef, context),
    parent: parent
      ? context.links.numberOf({ to: 'item', folder: commentSection.folder, name: parent, isSlug: true })
      : 0,
    ...{
      name: text(payload.commentAuthor),
      email: text(payload.commentAuthorEmail),
      url: text(payload.commentAuthorUrl),
    },
    ...{ date: text(payload.commentDate), dateGmt: text(payload.commentDateGmt), approved: approved === '1' },
    ...{
      type: text(payload.commentType) || 'comment',
      content: text(payload.commentContent),
      meta: metaRows(metadata.commentMeta),
    },
  };
  return [entry(item, commentSection, rows)];
};

const permalinks: Converter = (item) => settings(item, { permalink_structure: item.payload.permalinkStructure });

const reading: Converter = (item, context) =>
  settings(item, {
    show_on_front: item.payload.showOnFront,
    page_on_front: postLink(item.payload.frontPageRef, context),
    page_for_posts: postLink(item.payload.postsPageRef, context),
  });

/** By the `type` of a file. */
export const coreConverters: [RegExp, Converter][] = [
  [/_manifest$|^custom_(post_type|taxonomy)_manifest_/, manifest],
  [/^(wordpress_(page|post|block_pattern|custom_css)|custom_post_type_.+)$/, post],
  [/^(wordpress_(category|tag)|custom_taxonomy_.+)$/, term],
  [/^wordpress_attachment$/, attachment],
  [/^wordpress_menu$/, menu],
  [/^wordpress_comment$/, comment],
  [/^wordpress_permalink_settings$/, permalinks],
  [/^wordpress_reading_settings$/, reading],
];
