import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TestGalley } from '../harness/galley.ts';
import { bakery } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

const CLASSES = `Class;Body;Date;Section;Price;Internal note
Rye for beginners;<p>Two hours, one loaf.</p>;03/04/2025;News;45;Ask about ovens
Crème pâtissière;<p>Bring an apron.</p>;05/06/2025;Classes;60;
Shaping baguettes;<p>An early start.</p>;07/08/2025;Classes;free;
`;

async function drop(visitor: Visitor, name: string, text: string): Promise<void> {
  const dataTransfer = await visitor.page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await visitor.region('The file').dispatchEvent('drop', { dataTransfer });
}

async function choose(visitor: Visitor, control: string, name: string, buffer: Buffer): Promise<void> {
  const [chooser] = await Promise.all([visitor.page.waitForEvent('filechooser'), visitor.press(control)]);
  await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer });
}

async function download(visitor: Visitor, control: string): Promise<[name: string, content: Buffer]> {
  const [file] = await Promise.all([visitor.page.waitForEvent('download'), visitor.press(control)]);
  return [file.suggestedFilename(), readFileSync(await file.path())];
}

test('a spreadsheet is dropped, mapped, previewed, committed and applied, and changes nothing the second time', async () => {
  const { production, galley } = await bakery();
  const visitor = await Visitor.signedIn(await serve(galley), '/import');
  const { page } = visitor;
  expect(String((await download(visitor, 'posts'))[1])).toContain('Title,Slug,Content');
  await visitor.inspect('import-source');

  await drop(visitor, 'classes.csv', CLASSES);
  expect(await page.getByLabel('Body becomes').inputValue()).toBe('content');
  await page.getByLabel('Class becomes').selectOption('Title');
  await page.getByLabel('Section becomes').selectOption('Categories');
  await page.getByLabel('Price becomes').selectOption('A custom field');
  await page.getByLabel('Price holds').selectOption('Whole number');
  await page.reload();
  expect(await page.getByLabel('The custom field for Price').inputValue()).toBe('price');
  await visitor.inspect('import-columns');
  const mapping = await download(visitor, 'Save this mapping');
  await visitor.press('Preview');

  await visitor.sees('Choose the order under Dates.');
  await visitor.inspect('import-ambiguous');
  await page.getByLabel('Dates').selectOption('dmy');
  await visitor.sees(/Row 4, column Price: .*free/);
  await visitor.sees('Crème pâtissière', visitor.region('Items'));
  await visitor.inspect('import-preview');
  expect([...(await galley.files()).keys()].join()).not.toContain('rye-for-beginners');
  await visitor.fill('What is this, for the history?', 'Add the spring classes');
  await visitor.press('Commit 3 items');

  await visitor.sees('3 created');
  await visitor.inspect('import-result');
  expect(String((await download(visitor, 'Download the report'))[1])).toContain('2025/04/rye-for-beginners,create');
  await visitor.press('Review for production');
  await visitor.press('See the plan for 3 items');
  await visitor.press('Apply 3 changes');
  await visitor.sees('3 created');
  const arrived = await production.php(`
    $post = find_post('rye-for-beginners', 'post');
    return [substr($post->post_date, 0, 10), $post->price, get_the_category($post->ID)[0]->name];`);
  expect(arrived).toEqual(['2025-04-03', '45', 'News']);

  await visitor.press('Import');
  const inTwoParts = CLASSES.replace('ovens', 'o'.repeat(5 * 2 ** 20));
  await choose(visitor, 'Choose a file', 'classes.csv', Buffer.from(inTwoParts));
  await choose(visitor, 'Load a mapping', ...mapping);
  await page.getByLabel('Price holds').waitFor();
  await visitor.press('Preview');
  await visitor.sees('Choose the order under Dates.');
  await page.getByLabel('Dates').selectOption('dmy');
  await visitor.sees('0 to create');
  await visitor.sees('Shaping baguettes', visitor.region('Items'));
  expect(await visitor.whyNot('Commit 0 items')).toBe('The import would change nothing.');
});

test('an encrypted export is imported by another installation, after files that it cannot read', async () => {
  const { galley } = await bakery();
  const sender = await Visitor.signedIn(await serve(galley), '/export');
  await sender.page.getByLabel('WordPress export (WXR)').check();
  await sender.page.getByLabel('All of it').uncheck();
  expect(await sender.whyNot('Download')).toBe('Tick some content first.');
  await sender.page.getByLabel(/^Pages \d+$/).check();
  const wxr = String((await download(sender, 'Download'))[1]);
  expect(wxr).toContain('The mill stood empty');
  expect(wxr).not.toContain('Hello world!');
  await sender.inspect('export');
  await sender.page.getByLabel('Galley package').check();
  await sender.page.getByLabel('All of it').check();
  await sender.fill('Passphrase', 'rye and barley');
  const encrypted = await download(sender, 'Download');

  const elsewhere = await TestGalley.forThisTest();
  const receiver = await Visitor.signedIn(await serve(elsewhere), '/export');
  await receiver.sees('Nothing to export');
  await receiver.press('Import');
  await drop(receiver, 'empty.csv', '');
  await receiver.sees('empty.csv is empty.');
  await receiver.press('Choose another file');
  await drop(receiver, 'cut.xml', wxr.slice(0, wxr.length / 2));
  await receiver.sees('cut.xml is cut short');
  await receiver.press('Back');
  await choose(receiver, 'Choose a file', ...encrypted);
  await receiver.fill('Passphrase', 'wheat');
  await receiver.press('Unlock');
  await receiver.page.getByRole('alert').waitFor();
  await receiver.inspect('import-encrypted');
  await receiver.fill('Passphrase', 'rye and barley');
  await receiver.press('Unlock');
  await receiver.sees('is a Galley package');
  await receiver.press(/^Commit \d+ items$/);
  await receiver.sees(/^\d+ created$/);

  const items = async (of: TestGalley) => [...(await of.files())].filter(([path]) => path.startsWith('wordpress/'));
  expect(await items(elsewhere)).toEqual(await items(galley));
});

test('a site that follows another branch is offered as a source', async () => {
  const { production, galley } = await bakery();
  await production.php("make_post(['post_title' => 'Only over there']);");
  await galley.call('changeSite', { site: 'production', branch: 'elsewhere' });
  const visitor = await Visitor.signedIn(await serve(galley), '/import');

  await visitor.press('Preview', visitor.region('Or from another site'));
  await visitor.page.getByLabel('Show').selectOption('New');
  await visitor.sees('Only over there', visitor.region('Items'));
  await visitor.sees('Its settings and its design stay behind.');
  await visitor.inspect('import-site');
  await visitor.press(/^Commit \d+ items?$/);
  await visitor.control('Review for staging').waitFor();
  expect([...(await galley.files()).keys()].join()).toContain('only-over-there');
});
