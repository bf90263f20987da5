import { expect, it } from 'vitest';
import { pluginsTrailer, recordedPlugins } from './plugin-trailer.ts';

const polls = (major: number) => [{ id: 'acme-polls', name: 'Acme Polls', major }];
const commit = (...lines: string[]) => ({ message: `Edit\n\n${lines.join('\n')}\n` });

it("reads each site's latest record, also from the messages that a host's squash has joined", () => {
  const history = [
    commit('Galley-Site: staging'),
    commit(pluginsTrailer('staging', polls(2)), '', '* Edit again', '', pluginsTrailer('staging', polls(3))),
    commit(pluginsTrailer('staging', polls(1)), pluginsTrailer('live', [])),
  ];
  expect(Object.fromEntries(recordedPlugins(history))).toEqual({
    staging: { plugins: polls(3), age: 1 },
    live: { plugins: [], age: 2 },
  });
});

it.each(['[{"id":', '{}', '[{"id":"a","name":"A","domains":["x; y"]}]'])(
  'passes over the damaged record %s',
  (json) => {
    const history = [commit(`Galley-Plugins: staging ${json}`), commit(pluginsTrailer('staging', polls(1)))];
    expect(recordedPlugins(history).get('staging')?.plugins).toEqual(polls(1));
  },
);

it('forgets a site that has long stopped committing', () => {
  const history = [...Array(500).fill(commit()), commit(pluginsTrailer('laptop', polls(1)))];
  expect([recordedPlugins(history).size, recordedPlugins(history.slice(1)).size]).toEqual([0, 1]);
});
