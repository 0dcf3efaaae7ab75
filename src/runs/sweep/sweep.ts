import type { Table } from 'apache-arrow';
import * as z from 'zod';
import { validate } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import { sha256 } from '../cache/entry.js';
import { cacheIsOn, memoryLimit } from '../environment.js';
import { observed } from '../observe.js';
import { optionsSchema } from '../options.js';
import type { Run, SolveOptions } from '../run.js';
import { methodsAt, REGISTRY } from '../registries.js';
import { SweepFolder } from './folder.js';
import { sweepLocally } from './local.js';
import { planMembers, type Member, type MemberResult, type SweepItem } from './member.js';
import { submitMissing } from './slurm/submit.js';
import { gather, waitForJobs } from './slurm/wait.js';
import { sweepTable } from './table.js';

/** As for `solve`, but no fields are kept unless `frames` or `fieldsAt` asks for them. */
export interface SweepOptions extends SolveOptions {
  /** Members solved at once on this machine; one for each core by default. */
  workers?: number;
  /** A folder for the table and each member's run. With Slurm, the nodes must see it. */
  out?: string;
  /** Runs the members as a Slurm job array. A list gives flags for sbatch, such as `['--time=2:00:00']`. */
  slurm?: boolean | string[];
  /** With Slurm: returns once the jobs are submitted. `collectSweep` reads their results. */
  detach?: boolean;
}

/** One row for each member, in the order given. */
export type Sweep = Table & {
  /** Each row's run; undefined for a member that has none. */
  readonly runs: readonly (Run | undefined)[];
  readonly folder: string | undefined;
};

const sweepSchema = optionsSchema.extend({
  workers: z.int().min(1).optional(),
  out: z.string().min(1).optional(),
  slurm: z
    .union([z.boolean(), z.array(z.string().startsWith('-'))])
    .meta({ expected: 'true, false or a list of sbatch flags such as --time=60' })
    .optional(),
  detach: z.boolean().optional(),
});

export async function sweep(
  items: readonly SweepItem[],
  options: SweepOptions = {},
  registry = REGISTRY,
): Promise<Sweep> {
  validate(sweepSchema, options, 'option');
  const { workers, out, slurm, detach, cache, signal, onProgress, ...choices } = options;
  if (detach && !slurm) throw new InputError('Only a Slurm sweep can detach: add the option slurm.');
  const methods = await methodsAt(registry);
  // A compute node checks its own memory.
  const members = planMembers(methods, items, choices, slurm ? Infinity : memoryLimit());
  const path = out ?? (slurm ? `plummet-sweep-${sha256(members.map(({ id }) => id).join()).slice(0, 8)}` : undefined);
  const folder = path === undefined ? undefined : new SweepFolder(path);
  const reuse = cache !== false && cacheIsOn();
  folder?.writeMembers(members);

  const results = await observed(
    { label: `sweep of ${members.length}` },
    { cache, signal, onProgress },
    async (controls) => {
      if (!slurm || !folder) return sweepLocally(members, { ...controls, registry, workers, folder, reuse });
      const flags = slurm === true ? [] : slurm;
      await submitMissing(folder, members, { flags, registry, methods, reuse, signal: controls.signal });
      return detach ? gather(folder, members) : waitForJobs(folder, members, controls);
    },
  );
  return conclude(members, results, folder);
}

export async function collectSweep(path: string): Promise<Sweep> {
  const folder = new SweepFolder(path);
  const members = await folder.readMembers();
  return conclude(members, await gather(folder, members), folder);
}

function conclude(members: Member[], results: MemberResult[], folder?: SweepFolder): Sweep {
  const table = sweepTable(members, results);
  folder?.writeTable(table);
  return Object.defineProperties(table, {
    runs: { value: results.map(({ run }) => run) },
    folder: { value: folder?.path },
  }) as Sweep;
}
