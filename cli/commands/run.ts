import type { Command } from 'commander';
import { assignmentsOption, type Assignments } from '../../kernel/runner/assignments.js';

export default function (program: Command): void {
  program
    .command('run')
    .description('execute notebooks from top to bottom')
    .argument('<notebook...>', '.ipynb files')
    .requiredOption('--out <dir>', 'the folder for the executed notebooks')
    .addOption(assignmentsOption('override a variable of the cell tagged "parameters"', '--set <name=value>'))
    .action(async (paths: string[], { out, set }: { out: string; set: Assignments }) => {
      const { runNotebooks } = await import('../../kernel/runner/run.js');
      await runNotebooks(paths, out, set);
    });
}
