import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tableFromIPC, tableToIPC, type Table } from 'apache-arrow';
import * as z from 'zod';
import { suggestion } from '../suggestion.js';
import { InputError } from '../errors.js';
import type { Warning } from '../methods/method.js';
import { toCsv } from '../tables/csv.js';
import { fieldTables, frameOf } from '../tables/fields.js';
import { samplesOf } from '../tables/trajectory.js';
import { toPvd, toVtu } from '../tables/vtk.js';
import { remove, writeAtomically, type FileContent } from './atomic.js';
import { sha256 } from './cache/entry.js';
import { checkFolderSize } from './limits.js';
import { assembleRun } from './make-run.js';
import { readManifest } from './manifest.js';
import { summaryOf, type Run, type RunSummary } from './run.js';
import { mergeWarnings, toleranceWarnings } from './warnings.js';

const RUN_FORMAT = { format: 'plummet.run', version: 1, mostBytes: 4 * 2 ** 20 };
const RECORDED = fileURLToPath(new URL('../../../data/recorded', import.meta.url));

const runFileSchema = z.looseObject({
  method: z.string(),
  settings: z.looseObject({}),
  quantities: z.looseObject({}),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })).optional(),
  frameTimes: z.array(z.number()).max(10_000),
  sha256: z.record(z.string(), z.string()),
});

const numbered = (index: number): string => String(index).padStart(3, '0');
const frameFiles = (index: number): string[] =>
  ['points', 'cells'].map((part) => `fields/${part}-${numbered(index)}.arrow`);

export function saveRun(run: Run, folder: string): void {
  writeAtomically(filesOf(run, folder));
  // Frames of an earlier, longer run in the same folder.
  for (let index = run.frames.length; existsSync(join(folder, frameFiles(index)[0])); index++) {
    for (const name of frameFiles(index)) remove(join(folder, name));
  }
}

/** `run.json` comes last and has the others' hashes, so a folder is either whole or seen not to be. */
function* filesOf(run: Run, folder: string): Generator<FileContent> {
  const hashes: Record<string, string> = {};
  const file = (name: string, table: Table): FileContent => {
    const bytes = tableToIPC(table, 'file');
    hashes[name] = sha256(bytes);
    return [join(folder, name), bytes];
  };
  yield file('trajectory.arrow', run.trajectory);
  for (const [index, frame] of run.frames.entries()) {
    const { points, cells } = fieldTables(frame, run.case);
    yield* frameFiles(index).map((name, part) => file(name, [points, cells][part]));
  }
  const frameTimes = run.frames.map(({ time }) => time);
  const { format, version } = RUN_FORMAT;
  const content = { format, version, ...summaryOf(run), frameTimes, sha256: hashes };
  yield [join(folder, 'run.json'), `${JSON.stringify(content, null, 2)}\n`];
}

export async function loadRun(folder: string): Promise<Run> {
  const content = await readManifest(join(folder, 'run.json'), RUN_FORMAT, runFileSchema);
  const names = ['trajectory.arrow', ...content.frameTimes.flatMap((_, index) => frameFiles(index))];
  const paths = names.map((name) => join(folder, name));
  checkFolderSize(folder, 'run', paths);
  const table = (name: string): Table => {
    const path = join(folder, name);
    const bytes = existsSync(path) ? readFileSync(path) : undefined;
    if (bytes && sha256(bytes) === content.sha256[name]) return tableFromIPC(bytes);
    throw new InputError(
      `${path} is ${bytes ? 'damaged or from another run' : 'missing'}. To make it again: ${content.command}`,
    );
  };
  const frames = content.frameTimes.map((_, index) => frameOf(...(frameFiles(index).map(table) as [Table, Table])));
  const run = assembleRun(content as unknown as RunSummary, 'recorded', table('trajectory.arrow'), frames);
  return content.warnings
    ? run
    : assembleRun({ ...run, warnings: await judge(run) }, 'recorded', run.trajectory, frames);
}

/** The warnings of a run that was saved without any, as far as its settings and its trajectory show them. */
async function judge(run: Run): Promise<Warning[]> {
  const { methods } = await import('../methods/registry.js');
  const judged = run.steps > 0 ? methods[run.method]?.warnings?.(run, samplesOf(run.trajectory)) : [];
  return mergeWarnings(judged, toleranceWarnings(run));
}

export function recordedNames(): string[] {
  const names = existsSync(RECORDED) ? readdirSync(RECORDED) : [];
  return names.filter((name) => existsSync(join(RECORDED, name, 'run.json'))).sort();
}

export async function recorded(name: string): Promise<Run> {
  const names = recordedNames();
  if (!names.includes(name))
    throw new InputError(`No recorded run is named ${name}: ${suggestion(String(name), names)}`);
  return loadRun(join(RECORDED, name));
}

export function exportRun(run: Run, folder: string): void {
  const steps = run.frames.map(({ time }, index) => ({ time, file: `fields-${numbered(index)}.vtu` }));
  function* files(): Generator<FileContent> {
    yield [join(folder, 'trajectory.csv'), toCsv(run.trajectory)];
    for (const [index, { file }] of steps.entries()) yield [join(folder, file), toVtu(run.frames[index])];
    if (steps.length > 0) yield [join(folder, 'fields.pvd'), toPvd(steps)];
  }
  writeAtomically(files());
}
