import { ensureEnvironment } from '#cli/installation/python.js';
import { packagePath } from '#kernel/package.js';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';

/** What every measured program prints, as the last line of its output. */
export interface Measurement {
  seconds: number;
  peakBytes: number;
}

let python: string | undefined;

/** Runs a program of bench/peers in its own Python environment, which is made at first use. */
export function runPeer<Result extends Measurement>(program: string, request: object, blasThreads = 1): Result {
  process.env.PLUMMET_VENV = packagePath('.cache', 'bench-venv');
  python ??= ensureEnvironment(
    readFileSync(packagePath('bench', 'peers', 'requirements.txt'), 'utf8').match(/^\w\S+/gm)!,
  );
  // NGSolve runs its own threads, which those of the BLAS would only hinder.
  const env = {
    ...process.env,
    OPENBLAS_NUM_THREADS: String(blasThreads),
    PATH: dirname(python) + delimiter + process.env.PATH,
  };
  return run(python, [packagePath('bench', 'peers', program)], request, env);
}

/** Runs one of our own compiled programs in a fresh process, so that its peak memory is its own. */
export function runOurs<Result extends Measurement>(program: string, request: object): Result {
  const flags = parseInt(process.versions.node) < 21 ? ['--experimental-wasm-relaxed-simd'] : [];
  return run(process.execPath, [...flags, packagePath('.cache', 'bench', program)], request, process.env);
}

function run<Result>(command: string, args: string[], request: object, env: NodeJS.ProcessEnv): Result {
  const input = JSON.stringify(request);
  const { status, stdout } = spawnSync(command, args, {
    input,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  if (status !== 0) throw new Error(`${args.at(-1)} failed, for the reason above.`);
  return JSON.parse(stdout.trim().split('\n').at(-1)!);
}

/** The other end of `runOurs`. */
export function readRequest<Request>(): Request {
  return JSON.parse(readFileSync(0, 'utf8'));
}

export function peakBytes(): number {
  return 1024 * process.resourceUsage().maxRSS;
}
