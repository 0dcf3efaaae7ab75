import type { Command } from 'commander';
import { InputError } from '../../src/errors.js';
import type { Warning } from '../../src/methods/method.js';
import type { Sweep } from '../../src/runs/sweep/sweep.js';
import { assignmentsOption, type Assignments } from '../../kernel/runner/assignments.js';
import { interruptSignal } from './interrupt.js';
import { numberOrWord, optionsOf, prepareFolder, withSolveFlags, type SolveFlags } from './solve-options.js';

interface SweepFlags extends SolveFlags {
  vary: Assignments;
  workers?: number;
  slurm?: boolean;
  sbatch?: string[];
  detach?: boolean;
  collect?: string;
}

export default function addSweep(program: Command): void {
  withSolveFlags(program.command('sweep'))
    .description('solve many cases and print one table, as CSV')
    .argument('[cases...]', 'presets, or JSON files of one case or a list of cases')
    .addOption(
      assignmentsOption('try each value, as in fluid.viscosity=[0.008,0.01]; repeat for a grid', '--vary <key=list>'),
    )
    .option('--out <dir>', 'write the table and each run here; running again does only what is missing')
    .option('--workers <count>', 'members solved at once (default: one for each core)', numberOrWord)
    .option('--slurm', 'run the members as a Slurm job array')
    .option(
      '--sbatch <flag>',
      'with --slurm: a flag for sbatch, as in --sbatch=--time=60; repeatable',
      (flag, earlier: string[] = []) => [...earlier, flag],
    )
    .option('--detach', 'with --slurm: submit the jobs and return')
    .option('--collect <dir>', 'print the table of an earlier sweep as it stands')
    .action(sweepCommand);
}

async function sweepCommand(sources: string[], flags: SweepFlags): Promise<void> {
  if (sources.length > 0 === (flags.collect !== undefined)) {
    throw new InputError('Give either the cases to sweep, such as rubber22 ptfe6, or --collect DIR.');
  }
  const { collectSweep } = await import('../../src/runs/deferred.js');
  const { toCsv } = await import('../../src/tables/csv.js');
  const table = flags.collect === undefined ? await runSweep(sources, flags) : await collectSweep(flags.collect);
  process.stdout.write(flags.json ? `${JSON.stringify(table.toArray())}\n` : toCsv(table));
  await summarise(table);
}

async function runSweep(sources: string[], flags: SweepFlags): Promise<Sweep> {
  const { out, workers, detach, sbatch } = flags;
  if (sbatch && !flags.slurm) throw new InputError('--sbatch needs --slurm.');
  const { sweep } = await import('../../src/runs/deferred.js');
  const { observeSolves } = await import('../../src/runs/observe.js');
  const { progressBar } = await import('./progress.js');
  const { readItems } = await import('./sweep-items.js');
  const items = await readItems(sources, flags.set, flags.vary);
  if (out !== undefined) prepareFolder(out);
  observeSolves(({ label }) => progressBar(label, 'done'));
  return sweep(items, {
    ...optionsOf(flags),
    out,
    workers,
    detach,
    slurm: sbatch ?? flags.slurm,
    signal: interruptSignal(),
  });
}

async function summarise(table: Sweep): Promise<void> {
  const { shellWord } = await import('../../src/runs/command.js');
  const statuses: string[] = [...table.getChild('status')!];
  const counts = [...new Set(statuses)].map(
    (status) => `${statuses.filter((other) => other === status).length} ${status}`,
  );
  const hits = table.runs.filter((run) => run?.origin === 'cached').length;
  console.error(`Members: ${counts.join(', ')}${hits > 0 ? `; ${hits} from the cache` : ''}.`);
  const { printWarnings } = await import('./print-run.js');
  printWarnings(firstOfEachCode(table));
  if (table.folder && statuses.includes('pending'))
    console.error(`For the rest: plummet sweep --collect ${shellWord(table.folder)}`);

  const first = statuses.findIndex((status) => status === 'failed' || status === 'stopped');
  // After an interrupt the exit code is already set.
  if (first < 0 || process.exitCode) return;
  const cause = table.getChild('error')!.get(first) ?? 'It was stopped early.';
  throw new Error(`Member ${first}: ${cause}\nThe same command again does only what is missing.`);
}

/** The table has every member's warnings. */
function firstOfEachCode({ runs }: Sweep): Warning[] {
  const all = runs.flatMap((run, member) => run?.warnings.map((warning) => ({ ...warning, member })) ?? []);
  return [...new Set(all.map(({ code }) => code))].map((code) => {
    const [{ member, message }, ...others] = all.filter((warning) => warning.code === code);
    return { code, message: `Member ${member}${others.length > 0 ? ` (and ${others.length} more)` : ''}: ${message}` };
  });
}
