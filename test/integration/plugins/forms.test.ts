import { describe, expect, it } from 'vitest';
import { sharedHost } from '../../harness/deployment.ts';
import {
  FORMS,
  ninjaFormOn,
  sendContactForm7,
  sendFluentForm,
  sendNinjaForm,
  sendWpForms,
  visit,
} from '../../harness/form-plugins.ts';
import { hasPlugins, PLUGINS, pluginPair } from '../../harness/real-plugins.ts';
import type { TestSite } from '../../harness/site.ts';

const repo = { repo: 'default' };
const SAID = 'Words of a visitor';
const edit = <T>(site: TestSite, code: string) => site.php<T>(FORMS + code);

describe.runIf(PLUGINS)('forms, with the plugins in GALLEY_TEST_PLUGINS', { timeout: 400_000 }, () => {
  const host = sharedHost();

  async function deployedForms(slugs: string[], fill: string, ownOfProduction = '') {
    const pair = await pluginPair(host(), slugs, {
      async setUp(site) {
        await site.muPlugin('no-menu', `<?php add_filter('wp_navigation_should_create_fallback', '__return_false');`);
        if (site.name === 'production') await edit(site, ownOfProduction);
      },
      fill: `${FORMS} $thanks = $page('Thanks', 'Thank you.'); ${fill}`,
    });
    const { galley, staging, production, commit, deploy } = pair;
    await deploy({ force: true });
    await commit(production);
    await galley.call('apply', { site: 'staging' });
    const expectNoEdits = async () => {
      for (const site of [staging, production])
        expect(await galley.differences(site)).toEqual({ uncommitted: [], unapplied: [] });
    };
    /** Both sites have made a form of one title. */
    const keepBoth = async (path: string) => {
      await commit();
      expect((await galley.refusal('apply', { site: 'production' })).message).toContain(path);
      await galley.refusal('commit', { site: 'production' });
      const { conflicts } = await galley.call('listConflicts', repo);
      expect(conflicts).toMatchObject([{ kind: 'unrelated', path: expect.stringContaining(path) }]);
      await galley.call('resolveConflicts', { ...repo, ids: ['all'], take: 'both' });
      await galley.call('merge', { ...repo, continue: true });
      for (const site of ['production', 'staging']) await galley.call('apply', { site });
      await expectNoEdits();
    };
    return { ...pair, expectNoEdits, keepBoth };
  }

  it.runIf(hasPlugins('contact-form-7', 'flamingo'))('carries Contact Form 7, and no message', async () => {
    const { staging, production, deploy, commit, expectNoEdits, everythingInGit, keepBoth } = await deployedForms(
      ['contact-form-7', 'flamingo'],
      `$form = $cf7('Quote', 'budget');
      $page('By hash', $form->shortcode());
      $page('By number', '[contact-form-7 id="' . $form->id() . '" title="Its former name"]');`,
    );
    expect(await visit(production, 'by-number')).toContain('name="budget"');
    const reply = await sendContactForm7(production, 'by-hash', { budget: SAID, 'your-email': 'a@visitor.test' });
    expect(reply.status).toBe('mail_sent');
    await expectNoEdits();

    await edit(
      staging,
      `wpcf7_save_contact_form(['id' => $formPost('wpcf7_contact_form', 'Quote'), 'form' => '[text due]']);`,
    );
    await deploy();
    expect(await visit(production, 'by-hash')).toContain('name="due"');
    const inbox = `$channel = get_post_meta($formPost('wpcf7_contact_form', 'Quote'), '_flamingo', true)['channel'];
      return array_column(array_column(Flamingo_Inbound_Message::find(['channel_id' => $channel]), 'fields'), 'budget');`;
    expect(await edit(production, inbox)).toEqual([SAID]);
    await commit(production);
    expect(await everythingInGit()).not.toMatch(/Words of|visitor\.test/);

    await edit(
      staging,
      `$page('Jobs', $cf7('Untitled', 'career')->shortcode());
      wp_update_post(['ID' => $formPost('wpcf7_contact_form', 'Untitled'), 'post_date' => '2024-03-01 09:30:00']);`,
    );
    await edit(production, `$page('Returns', $cf7('Untitled', 'parcel')->shortcode());`);
    await keepBoth('wpcf7_contact_form/untitled.json');
    expect(await visit(production, 'jobs')).toContain('name="career"');
    expect(await visit(production, 'returns')).toContain('name="parcel"');
  });

  it.runIf(hasPlugins('wpforms-lite'))('carries WPForms, and no key inside a form', async () => {
    const { staging, production, commit, deploy, expectNoEdits, everythingInGit } = await deployedForms(
      ['wpforms-lite'],
      `$form = $wpform(wpforms()->obj('form')->add('Booking', [], ['builder' => false]), [
        'fields' => [1 => ['id' => '1', 'type' => 'text', 'label' => 'Say "when"', 'size' => 'medium']],
        'settings' => ['ajax_submit' => '1', 'crm_api_key' => 'staging-4a7f9c21', 'confirmations' => [1 => ['type' => 'page', 'page' => "$thanks"]]]]);
      $page('Book', "[wpforms id=\\"$form\\"]");
      $page('Block', '<!-- wp:wpforms/form-selector {"clientId":"a1","formId":"' . $form . '"} /-->');`,
    );
    expect(await visit(production, 'block')).toContain('wpforms[fields][1]');
    const reply = await sendWpForms(production, 'book', SAID);
    expect(reply).toMatchObject({ success: true, data: { redirect_url: `${production.url}/thanks/` } });
    await expectNoEdits();

    const change = (site: TestSite, data: string) => edit(site, `$wpform($formPost('wpforms', 'Booking'), ${data});`);
    await change(production, `['settings' => ['crm_api_key' => 'live-99aa11bb']]`);
    await commit(production);
    await change(staging, `['fields' => [1 => ['label' => 'Which day']]]`);
    await deploy();
    expect(await visit(production, 'book')).toContain('Which day');
    const kept = `$id = $formPost('wpforms', 'Booking'); $data = wpforms()->obj('form')->get($id, ['content_only' => true]);
      return [$data['id'] == $id, $data['settings']['crm_api_key'], get_post_meta($id, 'wpforms_entries_count', true)];`;
    expect(await edit(production, kept)).toEqual([true, 'live-99aa11bb', '1']);
    expect(await everythingInGit()).not.toMatch(/Words of|4a7f9c21|99aa11bb/);
  });

  it.runIf(hasPlugins('fluentform'))('carries Fluent Forms, whose entries stay with their form', async () => {
    const { staging, production, galley, deploy, expectNoEdits, everythingInGit, keepBoth } = await deployedForms(
      ['fluentform'],
      `$form = $fluent('News', 'newsletter_form');
      $settings = FluentForm\\App\\Helpers\\Helper::getFormMeta($form, 'formSettings');
      $fluentMeta($form, 'formSettings', array_replace_recursive($settings, ['confirmation' => ['redirectTo' => 'customPage', 'customPage' => $thanks]]));
      $fluentMeta($form, '_custom_form_css', ".fluent_form_$form { color: teal }");
      $fluentMeta($form, 'slack', ['enabled' => false, 'webhook' => 'https://hooks.example.test/T0/hidden-path']);
      $fluentMeta($form, '_payment_settings', ['currency' => 'EUR', 'stripe_custom_config' => ['secret_key' => 'of staging']]);
      $page('Join', "[fluentform id=\\"$form\\"]");`,
      `$fluent('Tickets', 'support_form');`,
    );
    const number = await edit<number>(production, `return $rowOf('fluentform_forms', 'News');`);
    expect(number).not.toBe(await edit(staging, `return $rowOf('fluentform_forms', 'News');`));
    expect(await visit(production, 'join')).toContain(`.fluent_form_${number} { color: teal }`);
    const reply = await sendFluentForm(production, 'join', { email: 'a@visitor.test' });
    expect(reply).toMatchObject({ success: true, data: { result: { redirectUrl: `${production.url}/thanks/` } } });
    await edit(
      production,
      `$fluentMeta(${number}, '_payment_settings', ['currency' => 'EUR', 'stripe_custom_config' => ['secret_key' => 'of production']]);`,
    );
    await expectNoEdits();

    await edit(
      staging,
      `$fluentMeta($rowOf('fluentform_forms', 'News'), '_payment_settings', ['currency' => 'CHF']);
      $wpdb->update("{$wpdb->prefix}fluentform_forms", ['title' => 'Letters'], ['title' => 'News']);`,
    );
    await deploy();
    const state = `$id = $rowOf('fluentform_forms', 'Letters');
      return [$id, fluentFormApi('forms')->entryInstance($id)->entries()['total'], FluentForm\\App\\Helpers\\Helper::getFormMeta($id, '_payment_settings')];`;
    const expected = [number, 1, { currency: 'CHF', stripe_custom_config: { secret_key: 'of production' } }];
    expect(await edit(production, state)).toEqual(expected);
    expect(await everythingInGit()).not.toMatch(/visitor\.test|hidden-path|of staging|of production|_total_views/);

    await edit(
      staging,
      `FluentForm\\App\\Models\\Form::remove($rowOf('fluentform_forms', 'Letters')); wp_trash_post(find_post('join', 'page')->ID);`,
    );
    await deploy();
    expect(await edit(production, `return $rowOf('fluentform_forms', 'Letters');`)).toBe(0);
    await galley.call('rollback', { site: 'production' });
    expect((await edit<unknown[]>(production, state)).slice(0, 2)).toEqual([number, 1]);
    await galley.call('apply', { site: 'production' });

    const blank = (title: string, template: string) =>
      `$page('${title}', '[fluentform id="' . $fluent('Blank Form', '${template}') . '"]');`;
    await edit(staging, blank('Jobs', 'newsletter_form'));
    await edit(production, blank('Returns', 'support_form'));
    await keepBoth('fluentform_forms/blank-form.json');
    for (const site of [staging, production])
      expect([await visit(site, 'jobs'), await visit(site, 'returns')].map((html) => /<textarea/.test(html))).toEqual([
        false,
        true,
      ]);
  });

  it.runIf(hasPlugins('ninja-forms'))('carries Ninja Forms, whose entries stay with their fields', async () => {
    const { staging, production, galley, deploy, expectNoEdits, everythingInGit, keepBoth } = await deployedForms(
      ['ninja-forms'],
      `$form = $ninja(0, 'Order', ['name' => ['label' => 'Name', 'required' => 1], 'town' => 'Town', 'note' => 'Note']);
      $page('Order', "[ninja_form id=$form]");`,
      `$ninja(0, 'Tickets', ['fault' => 'Fault', 'since' => 'Since']);`,
    );
    // The plugin makes one new form a request.
    await edit(
      staging,
      `$guests = ['type' => 'repeater', 'label' => 'Guests', 'fields' => [['id' => 'tmp-9', 'type' => 'textbox', 'key' => 'guest', 'label' => 'Guest']]];
      $page('Party', '<!-- wp:ninja-forms/form {"formID":' . $ninja(0, 'Party', ['guests' => $guests]) . '} /-->');`,
    );
    await deploy();
    const labelsOn = async (slug: string, site = production) =>
      (await ninjaFormOn(site, slug)).fields.map(({ label }) => label);
    expect(await labelsOn('order')).toEqual(['Name', 'Town', 'Note']);
    const [guests] = (await ninjaFormOn(production, 'party')).fields;
    expect(guests?.fields?.map(({ id }) => id)).toEqual([`${guests?.id}.1`]);
    expect(Object.keys((await sendNinjaForm(production, 'order', { town: 'Ely' })).errors.fields)).toHaveLength(1);
    const reply = await sendNinjaForm(production, 'order', { name: SAID, town: 'Ely', note: 'Soon' });
    expect(reply).toMatchObject({ errors: [], data: { actions: { redirect: `${production.url}/thanks/` } } });
    await expectNoEdits();

    const { id } = await ninjaFormOn(production, 'order');
    const entry = () =>
      production.php(`$entry = array_values(Ninja_Forms()->form(${id})->get_subs())[0];
        foreach (Ninja_Forms()->form(${id})->get_fields() as $field) $values[$field->get_setting('key')] = $entry->get_field_value($field->get_id());
        return array_filter($values);`);
    await edit(
      staging,
      `$ninja($rowOf('nf3_forms', 'Order'), 'Orders', ['phone' => 'Phone', 'town' => 'City', 'name' => 'Name']);`,
    );
    await deploy();
    expect(await labelsOn('order')).toEqual(['Phone', 'City', 'Name']);
    expect(await entry()).toEqual({ name: SAID, town: 'Ely' });
    await expectNoEdits();
    await galley.call('rollback', { site: 'production' });
    expect(await labelsOn('order')).toEqual(['Name', 'Town', 'Note']);
    expect(await entry()).toEqual({ name: SAID, town: 'Ely', note: 'Soon' });
    await galley.call('apply', { site: 'production' });

    await edit(
      staging,
      `Ninja_Forms()->form($rowOf('nf3_forms', 'Orders'))->get()->delete(); wp_trash_post(find_post('order', 'page')->ID);`,
    );
    await deploy();
    expect(await edit(production, `return [$rowOf('nf3_forms', 'Orders'), WPN_Helper::get_nf_cache(${id})];`)).toEqual([
      0,
      false,
    ]);
    await galley.call('rollback', { site: 'production' });
    expect(await labelsOn('order')).toEqual(['Phone', 'City', 'Name']);
    expect(await entry()).toEqual({ name: SAID, town: 'Ely' });
    await galley.call('apply', { site: 'production' });
    expect(await everythingInGit()).not.toMatch(/Words of|_seq_num/);

    const untitled = (title: string, field: string) =>
      `$page('${title}', '[ninja_form id=' . $ninja(0, 'Untitled', ['name' => 'Name', '${field}' => '${field}']) . ']');`;
    await edit(staging, untitled('Jobs', 'career'));
    await edit(production, untitled('Returns', 'parcel'));
    await keepBoth('nf3_forms/untitled.json');
    for (const site of [staging, production]) {
      expect(await labelsOn('jobs', site)).toEqual(['Name', 'career']);
      expect(await labelsOn('returns', site)).toEqual(['Name', 'parcel']);
    }
  });
});
