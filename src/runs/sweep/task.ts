// One task of a Slurm array: node task.js <sweep folder> <member id>...
import { FailedSolve } from '../run.js';
import { solveWith } from '../solve.js';
import { SweepFolder } from './folder.js';
import { failure, resultOf } from './member.js';
import type { TaskRequest } from './slurm/records.js';

const [path, ...ids] = process.argv.slice(2);
const id = ids[Number(process.env.SLURM_ARRAY_TASK_ID)];
const folder = new SweepFolder(path);
const { registry, case: setup, choices, cache } = JSON.parse(folder.readNote(id, 'request.json')!) as TaskRequest;

// A job that is requeued by hand must not pass for failed while it runs again.
if ((await folder.readResult(id))?.status === 'failed') folder.forgetResult(id);

// Slurm sends this on scancel, at the time limit and before a requeue, and may send it more than once.
const controller = new AbortController();
process.on('SIGTERM', () => controller.abort());

const result = await solveWith(registry, setup, { ...choices, cache, signal: controller.signal }).then(
  resultOf,
  (error: unknown) => (error instanceof FailedSolve ? resultOf(error.run) : failure(error)),
);
folder.writeResult(id, result);
console.log(`Member ${id}: ${result.error ?? result.status}`);
process.exitCode = result.status === 'complete' ? 0 : 1;
