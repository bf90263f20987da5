// npm run bench [NAME[=SIZE] …]. With no name, it runs them all, which takes about an hour.
import { measureHistory } from './history.ts';
import { measureMedia } from './media.ts';
import { measureGrowth, measureSite } from './site.ts';
import { measureTransport } from './transport.ts';

const BENCHMARKS = new Map<string, (size?: number) => Promise<object>>([
  ['site', measureSite],
  ['transport', measureTransport],
  ['history', measureHistory],
  ['media', (mebibytes = 200) => measureMedia(mebibytes)],
  ['growth', measureGrowth],
]);

const asked = process.argv.length > 2 ? process.argv.slice(2) : [...BENCHMARKS.keys()];
const rounded = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toFixed(3)) : value);

for (const [name = '', size] of asked.map((choice) => choice.split('='))) {
  const measure = BENCHMARKS.get(name);
  if (!measure) {
    console.error(`There is no benchmark ${name}. There are: ${[...BENCHMARKS.keys()].join(', ')}.`);
    process.exit(2);
  }
  console.log(name);
  console.table(JSON.parse(JSON.stringify(await measure(size ? Number(size) : undefined), rounded)));
}
