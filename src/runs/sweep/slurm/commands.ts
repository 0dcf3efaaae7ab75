import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError } from '../../../errors.js';

/** A user's defaults for these commands would hide jobs from a query, or send it to another cluster. */
const QUERY_DEFAULTS = /^(SQUEUE|SACCT|SCANCEL|SINFO|SCONTROL)_|^SLURM_CLUSTERS$/;
/** Whole lists of tasks, and times in seconds since 1970. */
const FORMATS = { SLURM_BITSTR_LEN: '0', SLURM_TIME_FORMAT: '%s' };

/** Runs sbatch in the user's own environment, which its jobs inherit. */
export function sbatch(args: string[]): Promise<string> {
  return run('sbatch', args, process.env);
}

/** Runs any other command of Slurm, on the named clusters or else on this one. */
export function slurm(command: string, args: string[], clusters?: string): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !QUERY_DEFAULTS.test(name)));
  return run(command, clusters ? [`--clusters=${clusters}`, ...args] : args, { ...env, ...FORMATS });
}

async function run(command: string, args: string[], env: NodeJS.ProcessEnv): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { env, maxBuffer: Infinity })).stdout;
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === 'ENOENT')
      throw new InputError(`Slurm's ${command} is not on the PATH: use a login node, or sweep without Slurm.`);
    throw new Error(`${command} failed: ${stderr?.trim() || message.split('\n')[0].slice(0, 200)}`, { cause: error });
  }
}
