// Preloaded into the CLI. It counts the steps that reach outside the process, and brings on a fault at one of them.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const Sqlite = require('better-sqlite3');

const { fault, at, amount } = JSON.parse(process.env.TRIPWIRE);
const { writeSync } = fs;
const report = (text) => writeSync(2, `\ntripwire: ${text}\n`);
const kill = () => {
  report('tripped');
  process.kill(process.pid, 'SIGKILL');
};

const FAULTS = {
  kill,
  // The request is on its way, and the server goes on with it alone.
  'kill-in-request': () => setTimeout(kill, amount),
  // The kernel refuses to write past this offset in any file, for SQLite too.
  'full-disk': () => {
    execFileSync('prlimit', [`--pid=${process.pid}`, `--fsize=${amount}`]);
    report('tripped');
  },
};

const counts = { steps: 0, requests: 0 };
function count(what) {
  if (++counts[what] === at && what === (fault === 'kill-in-request' ? 'requests' : 'steps')) FAULTS[fault]();
}

function watch(owner, names, ...counters) {
  for (const name of names) {
    const original = owner[name];
    owner[name] = function watched(...args) {
      counters.forEach(count);
      return original.apply(this, args);
    };
  }
}

watch(fs, ['writeSync', 'writeFileSync', 'appendFileSync', 'fsync', 'renameSync', 'rmSync'], 'steps');
watch(fs.promises, ['open'], 'steps');
watch(Sqlite.prototype, ['prepare'], 'steps');
watch(globalThis, ['fetch'], 'steps', 'requests');
syncBuiltinESMExports();
process.on('exit', () => report(JSON.stringify(counts)));
