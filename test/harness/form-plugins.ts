import type { TestSite } from './site.ts';

/** PHP that makes and edits forms through each plugin's own code. */
export const FORMS = `
  $page = fn ($title, $content) => make_post(['post_title' => $title, 'post_content' => $content]);
  $formPost = fn ($type, $title) => get_posts(['post_type' => $type, 'title' => $title])[0]->ID;
  $rowOf = fn ($table, $title) => (int) $wpdb->get_var("SELECT id FROM $wpdb->prefix$table WHERE title = '$title'");
  $cf7 = fn ($title, $field) => wpcf7_contact_form(wpcf7_save_contact_form(['title' => $title,
    'form' => "[text* $field] [email your-email] [submit]",
    'mail' => ['subject' => "$title sent", 'sender' => 'a@example.test', 'recipient' => 'office@example.test', 'body' => "[$field]"]])->id());
  $wpform = function ($id, $change) {
    $forms = wpforms()->obj('form');
    return $forms->update($id, array_replace_recursive($forms->get($id, ['content_only' => true]), $change));
  };
  $fluent = function ($title, $template) {
    $form = (new FluentForm\\App\\Services\\Form\\FormService())->store(['predefined' => $template, 'type' => 'form']);
    $form->title = $title;
    $form->save();
    return $form->id;
  };
  $fluentMeta = fn (...$given) => FluentForm\\App\\Helpers\\Helper::setFormMeta(...$given);
  // Publishes as the builder does. Fields are labels or settings by key; those of the form that are not given are deleted.
  $ninja = function ($id, $title, $wanted) use ($wpdb) {
    $numbers = array_column($wpdb->get_results("SELECT id, \`key\` FROM {$wpdb->prefix}nf3_fields WHERE parent_id = " . (int) $id), 'id', 'key');
    $fields = [];
    foreach ($wanted as $key => $field) {
      $fields[] = ['id' => isset($numbers[$key]) ? (int) $numbers[$key] : "tmp-$key", 'settings' => (is_array($field) ? $field : ['label' => $field])
        + ['key' => $key, 'type' => 'textbox', 'order' => count($fields), 'required' => 0, 'label_pos' => 'above', 'default' => '', 'personally_identifiable' => 0]];
    }
    $actions = $id ? [] : [['id' => 'tmp-1', 'settings' => ['type' => 'save', 'label' => 'Store', 'active' => 1]],
      ['id' => 'tmp-2', 'settings' => ['type' => 'redirect', 'label' => 'Go on', 'active' => 1, 'redirect_url' => home_url('/thanks/')]]];
    $_POST['form'] = wp_slash(json_encode(['id' => $id ?: 'tmp-0', 'settings' => ['title' => $title, 'show_title' => 0, 'logged_in' => 0],
      'fields' => $fields, 'actions' => $actions, 'deleted_fields' => array_values(array_diff_key($numbers, $wanted))]));
    $_REQUEST['security'] = wp_create_nonce('ninja_forms_builder_nonce');
    add_filter('wp_die_handler', fn () => function () { throw new OverflowException(); }, 999);
    ob_start();
    try { (new NF_AJAX_Controllers_Form())->save(); } catch (OverflowException $done) {}
    ob_end_clean();
    return $id ?: (int) $wpdb->get_var("SELECT MAX(id) FROM {$wpdb->prefix}nf3_forms");
  };`;

const BROWSER = { 'user-agent': 'Mozilla/5.0' };

export const visit = async (site: TestSite, slug: string): Promise<string> =>
  (await fetch(`${site.url}/${slug}/`, { headers: BROWSER })).text();

const found = (html: string, pattern: RegExp): string => {
  const text = pattern.exec(html)?.[1];
  if (text === undefined) throw new Error(`The page has nothing like ${pattern}.`);
  return text;
};

async function post(site: TestSite, path: string, fields: Record<string, string>) {
  const body = new FormData();
  for (const pair of Object.entries(fields)) body.set(...pair);
  const reply = await (await fetch(site.url + path, { method: 'POST', body, headers: BROWSER })).text();
  return JSON.parse(reply);
}

const AJAX = '/wp-admin/admin-ajax.php';

export async function sendContactForm7(site: TestSite, slug: string, fields: Record<string, string>) {
  const id = found(await visit(site, slug), /name="_wpcf7" value="(\d+)"/);
  return post(site, `/wp-json/contact-form-7/v1/contact-forms/${id}/feedback`, { _wpcf7_unit_tag: 'x', ...fields });
}

export async function sendWpForms(site: TestSite, slug: string, text: string) {
  const html = await visit(site, slug);
  return post(site, AJAX, {
    action: 'wpforms_submit',
    'wpforms[id]': found(html, /name="wpforms\[id\]" value="(\d+)"/),
    'wpforms[token]': /data-token="(\w+)"/.exec(html)?.[1] ?? '',
    'wpforms[fields][1]': text,
  });
}

export async function sendFluentForm(site: TestSite, slug: string, fields: Record<string, string>) {
  const form_id = found(await visit(site, slug), /<form[^>]* data-form_id="(\d+)"/);
  return post(site, AJAX, { action: 'fluentform_submit', form_id, data: String(new URLSearchParams(fields)) });
}

/** The form as the page hands it to the plugin's script. */
export async function ninjaFormOn(site: TestSite, slug: string) {
  const html = await visit(site, slug);
  const fields: { id: number; key: string; label: string; order: number; fields?: { id: string }[] }[] = JSON.parse(
    found(html, /form\.fields=(\[.*?\]);nfForms/s),
  );
  return {
    id: found(html, /form\.id='(\d+)'/),
    nonce: found(html, /"ajaxNonce":"(\w+)"/),
    fields: fields.sort((one, other) => one.order - other.order),
  };
}

export async function sendNinjaForm(site: TestSite, slug: string, values: Record<string, string>) {
  const { id, nonce, fields } = await ninjaFormOn(site, slug);
  const sent = Object.fromEntries(fields.map(({ id, key }) => [id, { id, value: values[key] ?? '' }]));
  const formData = JSON.stringify({ id, fields: sent, settings: {}, extra: {} });
  return post(site, AJAX, { action: 'nf_ajax_submit', security: nonce, formData });
}
