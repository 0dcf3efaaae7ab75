import type { Command } from 'commander';
import { assignmentsOption, type Assignments } from '../../kernel/runner/assignments.js';
import { interruptSignal } from './interrupt.js';

export default function (program: Command): void {
  program
    .command('publish')
    .description('execute notebooks, then write them as a site that works offline and can be verified')
    .argument('<notebook...>', '.ipynb files, or folders of them')
    .requiredOption('--out <dir>', 'a new or empty folder, or a site to replace')
    .addOption(assignmentsOption("override a variable of the notebooks' parameters cell", '--set <name=value>'))
    .action(async (paths: string[], { out, set }: { out: string; set: Assignments }) => {
      const { publish } = await import('../publish/publish.js');
      const index = await publish(paths, { out, set, signal: interruptSignal(), report: console.error });
      console.log(`Published ${index}`);
    });
}
