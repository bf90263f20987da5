import { describe, expect, it } from 'vitest';
import { sectionOf } from '../domains.ts';
import type { TableRowRows } from '../items/table-row.ts';
import { LocalValues } from '../local/local-values.ts';
import { move, postRows, source, target } from '../site.fixture.ts';
import { Profiles } from './profiles.ts';

const CF7 = 'custom-post-types/wpcf7_contact_form/quote';
const WPFORM = 'custom-post-types/wpforms/booking';
const FLUENT = 'plugins/fluent_forms/tables/fluentform_forms/news';
const NINJA = 'plugins/ninja_forms/tables/nf3_forms/order';
const FIELD = 'plugins/ninja_forms/tables/nf3_fields/order-guests';

/** By entity and the source's number. The target's is ten times that. */
const NAMES: Record<string, string> = {
  'post 11': CF7,
  'post 12': WPFORM,
  'table:fluentform_forms 3': FLUENT,
  'table:nf3_forms 2': NINJA,
  'table:nf3_fields 9': FIELD,
};
const sites = {
  from: {
    ...source,
    nameOf: (...[entity, id]: Parameters<typeof source.nameOf>) =>
      NAMES[`${entity} ${id}`] ?? source.nameOf(entity, id),
    typeOf: (reference: string) => sectionOf(reference)?.type,
  },
  to: {
    ...target,
    idOf(reference: string) {
      const known = Object.keys(NAMES).find((key) => NAMES[key] === reference);
      return known ? Number(known.split(' ')[1]) * 10 : target.idOf(reference);
    },
  },
};
const local = new LocalValues({});
const noSecrets = () => undefined;

describe('the profiles of form plugins', () => {
  it.each([
    ['[contact-form-7 id="11" title="Quote"]', '[contact-form-7 id="110" title="Quote"]'],
    ['[contact-form-7 id="5"] [contact-form-7 id="1234567"] [contact-form-7 id="11e4a7b"]', undefined],
    [
      '<!-- wp:contact-form-7/contact-form-selector {"id":11,"hash":"11e4a7b"} /-->',
      '<!-- wp:contact-form-7/contact-form-selector {"id":110,"hash":"11e4a7b"} /-->',
    ],
    ['[wpforms id="12"] #wpforms-12-field_1', '[wpforms id="120"] #wpforms-120-field_1'],
    ['<!-- wp:wpforms/form-selector {"formId":"12"} /-->', '<!-- wp:wpforms/form-selector {"formId":"120"} /-->'],
    ['[fluentform id="3"] .fluent_form_3', '[fluentform id="30"] .fluent_form_30'],
    ['<!-- wp:fluentfom/guten-block {"formId":"3"} /-->', '<!-- wp:fluentfom/guten-block {"formId":"30"} /-->'],
    ['[ninja_form id=2] #nf-field-9', '[ninja_form id=20] #nf-field-90'],
    ['<!-- wp:ninja-forms/form {"formID":2} /-->', '<!-- wp:ninja-forms/form {"formID":20} /-->'],
  ])('translate %s', (content, expected) => {
    expect(move(postRows({ content }), sites).rows.content).toBe(expected ?? content);
  });

  it.each(['flamingo_inbound', 'flamingo_contact', 'nf_sub', 'wpforms_log'])('take %s for records', (type) => {
    expect(Profiles.builtIn.domain(`custom_post_type_${type}`)).toBeUndefined();
  });

  it("translate a WPForms form's own ID and its thanks page", () => {
    const form = (id: number, page: number) =>
      `{"id":"${id}","fields":{"5":{"id":"5"}},"settings":{"confirmations":{"1":{"page":"${page}"}}}}`;
    expect(move(postRows({ content: form(12, 5) }), { ...sites, reference: WPFORM }).rows.content).toBe(form(120, 50));
  });

  it("keep a WPForms form's webhooks, keys and counts on each site", () => {
    const form = (title: string, key: string) => ({
      content: [`{"settings":{"form_title":"${title}","crm_api_key":"${key}","webhooks":{"1":{"url":"${key}"}}}}`],
    });
    const stored = local.withhold(WPFORM, { ...form('New', 'test-4a7f9c21'), meta: { wpforms_entries_count: '7' } });
    expect(stored).toEqual({ content: ['{"settings":{"form_title":"New","crm_api_key":"{{@secret}}"}}'], meta: {} });
    expect(local.restore(WPFORM, stored, form('Old', 'live-99aa11bb'), noSecrets)).toMatchObject(
      form('New', 'live-99aa11bb'),
    );
  });

  it("translate a Fluent form's thanks page, and keep its own Stripe account on the site", () => {
    const rows = (page: number, payment: string): TableRowRows => ({
      name: 'News',
      columns: { title: 'News' },
      childRows: {
        fluentform_form_meta: [
          { meta_key: '_payment_settings', value: payment },
          { meta_key: 'formSettings', value: `{"confirmation":{"customPage":${page}}}` },
        ],
      },
    });
    expect(move(rows(5, '{}'), { ...sites, reference: FLUENT }).rows).toEqual(rows(50, '{}'));
    const paying = rows(5, '{"currency":"EUR","stripe_custom_config":{"secret_key":"a b"}}');
    expect(local.withhold(FLUENT, { ...paying })).toEqual(rows(5, '{"currency":"EUR"}'));
  });

  it("translate a Ninja field's form, and the numbers of the fields that it repeats", () => {
    const rows = (form: number, id: string): TableRowRows => {
      const value = `a:1:{i:0;a:1:{s:2:"id";s:${id.length}:"${id}";}}`;
      return {
        name: 'Order guests',
        columns: { key: 'guests', parent_id: `${form}` },
        childRows: { nf3_field_meta: [{ key: 'fields', meta_value: value, value }] },
      };
    };
    expect(move(rows(2, '9.2'), { ...sites, reference: FIELD }).rows).toEqual(rows(20, '90.2'));
  });

  it('judge a row of meta by its key when they look for secrets', () => {
    const form = (value: unknown) => ({ columns: {}, childRows: { nf3_form_meta: [{ key: 'crm2_api_key', value }] } });
    expect(local.withhold(NINJA, form('live-99aa11bb'))).toEqual(form({ $secret: null }));
  });
});
