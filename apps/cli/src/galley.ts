#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { run } from './program.ts';

// Left alone, V8 lets garbage grow to four times the live heap before it collects.
setFlagsFromString('--heap-growing-percent=100');

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
process.exitCode = await run(process.argv.slice(2));
