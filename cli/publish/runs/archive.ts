// A site keeps each run that a notebook solved, but for its fields. All else that the notebook shows follows from these.
import { readFileSync } from 'node:fs';
import * as z from 'zod';
import { resolutions } from '../../../src/analysis/comparison.js';
import type { Sample } from '../../../src/methods/method.js';
import type { Result } from '../../../src/runs/execute.js';

const FORMAT = { format: 'plummet-site-runs', version: 1 } as const;

const archivedRun = z.object({
  command: z.string(),
  resolution: z.enum(resolutions),
  origin: z.enum(['computed', 'cached', 'recorded']),
  status: z.enum(['complete', 'stopped', 'failed']),
  error: z.string().optional(),
  resumedAt: z.number().optional(),
  dof: z.number(),
  steps: z.number(),
  seconds: z.number(),
  quantities: z.record(z.string(), z.union([z.number(), z.array(z.number())])),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
  frameTimes: z.array(z.number()),
  trajectory: z.record(z.string(), z.array(z.number().nullable())),
});
const archive = z.object({
  format: z.literal(FORMAT.format),
  version: z.literal(FORMAT.version),
  runs: z.array(archivedRun),
});

export type ArchivedRun = z.infer<typeof archivedRun>;

export function archived({ data, origin }: Result): ArchivedRun {
  const { command, resolution, status, error, resumedAt, dof, steps, seconds, quantities, warnings, samples } = data;
  const columns = Object.keys(samples[0] ?? {}).map((name) => [name, samples.map((sample) => sample[name])]);
  return {
    ...{ command, resolution, origin, status, error, resumedAt, dof, steps, seconds },
    quantities: { ...quantities },
    warnings: [...warnings],
    frameTimes: data.frames.map(({ time }) => time),
    trajectory: Object.fromEntries(columns),
  };
}

export function samplesIn({ trajectory }: ArchivedRun): Sample[] {
  const columns = Object.entries(trajectory);
  const row = (index: number): object => Object.fromEntries(columns.map(([name, all]) => [name, all[index] ?? NaN]));
  return (trajectory.time ?? []).map((_, index) => row(index) as Sample);
}

/** A line for each run. */
export function serializeRuns(runs: ArchivedRun[]): string {
  const lines = runs.map((run) => `\n${JSON.stringify(run)}`).join();
  return `${JSON.stringify(FORMAT).slice(0, -1)},"runs":[${lines}\n]}\n`;
}

export function readRuns(path: string): ArchivedRun[] {
  const { data, error } = archive.safeParse(JSON.parse(readFileSync(path, 'utf8')));
  if (error) throw new Error(`it is damaged at ${error.issues[0].path.join('.')}`);
  return data.runs;
}
