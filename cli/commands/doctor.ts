import type { Command } from 'commander';

export default function (program: Command): void {
  program
    .command('doctor')
    .description('check Node, the kernel, the extension and Python, and say how to mend them')
    .action(async () => {
      const { examine } = await import('../installation/doctor.js');
      for await (const { state, subject, detail } of examine()) {
        console.log(`${state.padEnd(8)} ${subject}: ${detail}`);
        if (state === 'problem') process.exitCode = 1;
      }
    });
}
