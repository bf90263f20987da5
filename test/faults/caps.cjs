// Preloaded into the CLI. The kernel ends it after CAP_SECONDS of processor time, and it reports its peak memory.
const { execFileSync } = require('node:child_process');
const { writeSync } = require('node:fs');

execFileSync('prlimit', [`--pid=${process.pid}`, `--cpu=${process.env.CAP_SECONDS}`]);
process.on('exit', () => writeSync(2, `\npeak MiB: ${process.resourceUsage().maxRSS >> 10}\n`));
