#!/usr/bin/env node
import { Command } from 'commander';
import { version } from '../kernel/package.js';
import { reportFailure } from './commands/failure.js';

/** Each module adds its command to the program, and imports anything heavy only when that command runs. */
const commands: Record<string, () => Promise<{ default: (program: Command) => void }>> = {
  // One line for each command, in the order of the help text.
  solve: () => import('./commands/solve.js'),
  sweep: () => import('./commands/sweep.js'),
  methods: () => import('./commands/methods.js'),
  export: () => import('./commands/export.js'),
  cache: () => import('./commands/cache.js'),
  measure: () => import('./commands/measure.js'),
  fit: () => import('./commands/fit.js'),
  compare: () => import('./commands/compare.js'),
  run: () => import('./commands/run.js'),
  publish: () => import('./commands/publish.js'),
  verify: () => import('./commands/verify.js'),
  lab: () => import('./commands/lab.js'),
  init: () => import('./commands/init.js'),
  install: () => import('./commands/install.js'),
  doctor: () => import('./commands/doctor.js'),
};

const program = new Command('plummet')
  .description('A ball falls through a viscous fluid and bounces.')
  .version(version)
  .exitOverride();
const needed = Object.hasOwn(commands, process.argv[2]) ? [commands[process.argv[2]]] : Object.values(commands);
for (const { default: addCommand } of await Promise.all(needed.map((load) => load()))) addCommand(program);

await program.parseAsync().catch((error: unknown) => {
  process.exitCode = reportFailure(error);
});
