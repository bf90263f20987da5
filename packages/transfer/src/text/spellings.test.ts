import { hintFields } from '@galley/errors';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { fileOf } from '../files/files.ts';
import { datesAt, parseDate } from './dates.ts';
import { textOf } from './decode.ts';
import { parseNumber } from './numbers.ts';
import { slugOf } from './slug.ts';

it.each([
  ...['2024-10-31 14:30', '2024/10/31 14:30:00', '31.10.2024 14:30 Uhr', '10/31/24 2:30 pm', '31-Oct-2024 14:30'],
  ...[
    'October 31st, 2024 at 2:30 p.m.',
    'jeudi 31 octobre 2024 à 14h30',
    '31 de octubre de 2024 14:30',
    '2024年10月31日 14:30',
  ],
  ...[
    '2024-10-31T13:30:00.000Z',
    'Thu, 31 Oct 2024 09:30:00 -0400',
    '20241031T143000',
    '1730381400',
    '45596.6041666667',
  ],
])('reads the date %s', (text) => {
  expect(datesAt(parseDate(text), 'Europe/Paris')).toEqual({
    date: '2024-10-31 14:30:00',
    dateGmt: '2024-10-31 13:30:00',
  });
});

it.each(['2024-02-30', '13/13/2024', '2024-10-31 25:00', 'October 2024', '2024', 'soon'])(
  'refuses the date %s',
  (text) => {
    expect(() => parseDate(text)).toThrow('is not a date');
  },
);

it.each(['-1234.5', '-1,234.50', '-1.234,5', '−1 234,5 €', "(1'234.5)", '-1.2345E3', '1234,5-'])(
  'reads the number %s',
  (text) => {
    expect(parseNumber(text)).toBe('-1234.5');
  },
);

it.each(['1,23,4.5.6', '12 kg', 'NaN', '-', '5%'])('refuses the number %s', (text) => {
  expect(() => parseNumber(text)).toThrow('is not a number');
});

it.each([
  ['windows-1252', 'Größe der Bäume – “naïve” für 5 €'],
  ['windows-1250', 'Wiadomości z Łodzi są już dostępne'],
  ['windows-1250', 'Příliš žluťoučký kůň'],
  ['cp850', 'Crème brûlée à Genève'],
  ['windows-1251', 'Новости нашего города и его окрестностей за последнюю неделю. '.repeat(4)],
  ['shift_jis', '私たちの町の今週のニュースをお届けします。'.repeat(4)],
])('reads %s, and says that it did', async (encoding, text) => {
  const warnings: string[] = [];
  const settings = { options: {}, warn: (_, message) => void warnings.push(hintFields(message).hint) };
  expect(await textOf(fileOf('a.csv', iconv.encode(text, encoding)), settings)).toBe(text);
  expect(warnings.join()).toContain(encoding);
});

it('names the line of a stray byte in UTF-8', async () => {
  const file = fileOf('a.csv', Buffer.concat([Buffer.from('é\nè\nx'), Buffer.from([0xe9, 0x20, 10])]));
  await expect(textOf(file, { options: {}, warn() {} })).rejects.toThrow('line 3');
});

it('makes slugs as WordPress does', () => {
  const titles = ['Crème brûlée & <b>Straße</b>!', 'v1.2 — Notes', 'Да'];
  expect(titles.map(slugOf)).toEqual(['creme-brulee-strasse', 'v1-2-notes', '%d0%b4%d0%b0']);
});
