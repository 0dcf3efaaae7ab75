import { ensureEnvironment } from '#cli/installation/python.js';
import { packagePath } from '#kernel/package.js';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

/** What every measured program prints, as the last line of its output. */
export interface Measurement {
  seconds: number;
  peakBytes: number;
}

let python: string | undefined;

/** Runs a program of bench/peers in its own Python environment, which is made at first use. */
export function runPeer<Result>(program: string, request: object, blasThreads = 1): Result {
  process.env.PLUMMET_VENV = packagePath('.cache', 'bench-venv');
  python ??= ensureEnvironment(
    readFileSync(packagePath('bench', 'peers', 'requirements.txt'), 'utf8').match(/^\w\S+/gm)!,
  );
  const env = {
    ...process.env,
    OPENBLAS_NUM_THREADS: String(blasThreads),
    MKL_NUM_THREADS: String(blasThreads),
    PATH: dirname(python) + delimiter + process.env.PATH,
  };
  return run(python, [packagePath('bench', 'peers', program)], request, env);
}

/** Runs one of our own compiled programs in a fresh process, so that its peak memory is its own. */
export function runOurs<Result>(program: string, request: object): Result {
  const flags = parseInt(process.versions.node) < 21 ? ['--experimental-wasm-relaxed-simd'] : [];
  return run(process.execPath, [...flags, packagePath('.cache', 'bench', program)], request, {
    ...process.env,
    PLUMMET_THREADS: '1',
    NODE_NO_WARNINGS: '1',
  });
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

/** A solve is repeated up to five times, while all its tries have taken under a second. The peers do the same. */
export function isTimed(tries: Measurement[]): boolean {
  return tries.length === 5 || tries.reduce((sum, { seconds }) => sum + seconds, 0) >= 1;
}

/** A whole command of the checkout at `root`, without the cache. A `launcher` such as taskset may start it. */
export function timeCommand(
  root: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
  launcher: string[] = [],
): Measurement {
  const report =
    '--import=data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
  const began = performance.now();
  const [program, ...rest] = [...launcher, process.execPath, report, join(root, 'dist', 'kernel', 'cli', 'main.js')];
  const { status, stderr } = spawnSync(program, [...rest, ...args], {
    env: { ...process.env, PLUMMET_CACHE: 'off', ...env },
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return {
    seconds: (performance.now() - began) / 1000,
    peakBytes: 1024 * Number(stderr.match(/(?<=peak )\d+/g)!.at(-1)),
  };
}
