#!/usr/bin/env node
import { Command } from 'commander';
import { version } from '../kernel/package.js';
import { reportFailure } from './commands/failure.js';

/** Each module adds its command to the program, and imports anything heavy only when that command runs. */
const commands: Promise<{ default: (program: Command) => void }>[] = [
  // One line for each command, in the order of the help text.
  import('./commands/solve.js'),
  import('./commands/sweep.js'),
  import('./commands/methods.js'),
  import('./commands/export.js'),
  import('./commands/cache.js'),
  import('./commands/measure.js'),
  import('./commands/fit.js'),
  import('./commands/compare.js'),
  import('./commands/run.js'),
  import('./commands/publish.js'),
  import('./commands/verify.js'),
  import('./commands/lab.js'),
  import('./commands/init.js'),
  import('./commands/install.js'),
  import('./commands/doctor.js'),
];

const program = new Command('plummet')
  .description('A ball falls through a viscous fluid and bounces.')
  .version(version)
  .exitOverride();
for (const { default: addCommand } of await Promise.all(commands)) addCommand(program);

await program.parseAsync().catch((error: unknown) => {
  process.exitCode = reportFailure(error);
});
