// What a second core gains, in whole commands.
import { packagePath } from '#kernel/package.js';
import { timeCommand, type Measurement } from './processes.js';
import { median, megabytes, ratioWithSpread, rounded, table } from './report.js';

/** The seconds that each use takes on so many cores. */
type Uses = Record<string, (cores: number) => number>;

const solveOne = 'solve rubber22 --method ale3d --until 0.3 --frames 0 --no-cache';
const sweepEight =
  'sweep rubber22 --method ale3d --resolution draft --no-cache --vary fluid.viscosity=[0.008,0.0081,0.0082,0.0083,0.0084,0.0085,0.0086,0.0087]';
/** Disturbed releases that fall to the floor, as in the notebook's ensemble. */
const sweepSixteen =
  'sweep rubber22 --method ale3d --resolution draft --no-cache --until 1 --vary release.offset=[[0.0005,0],[0.001,0],[0,0.0015],[0,0.002]] --vary release.spin=[[0.1,0,0],[0,0.1,0],[0,0,0.1],[0.1,0.1,0.1]]';

const uses: Uses = {
  'threads in a `standard` fall of `ale3d`': (cores) => secondsFor(solveOne, { PLUMMET_THREADS: String(cores) }),
  'workers in a sweep of eight `draft` solves': (cores) => secondsFor(`${sweepEight} --workers ${cores}`),
  'workers in an ensemble of sixteen': (cores) => secondsFor(`${sweepSixteen} --workers ${cores}`),
};

export const shareCores = (rounds: number): string => gainsOf(uses, rounds);

/** With one thread the compiler still has the second core, and held to one core it has not. */
export function shareFall(rounds: number): string {
  const rows = ['rubber22', 'ptfe6'].map((name) => {
    const time = (env: NodeJS.ProcessEnv, launcher?: string[]): Measurement =>
      timeCommand(packagePath(), ['solve', name, '--resolution', 'fine'], env, launcher);
    const byRound = Array.from({ length: rounds }, () => [
      time({}, ['taskset', '-c', '0']),
      time({ PLUMMET_THREADS: '1' }),
      time({}),
    ]);
    const [oneCore, oneThread, two] = [0, 1, 2].map((index) => byRound.map((round) => round[index].seconds));
    return {
      '`fine`': `\`${name}\``,
      'time [s]': rounded(median(two)),
      'over one core': ratioWithSpread(oneCore, two),
      'over one thread': ratioWithSpread(oneThread, two),
      'peak [MB]': megabytes(median(byRound.map((round) => round[2].peakBytes))),
    };
  });
  return table(rows);
}

function gainsOf(uses: Uses, rounds: number): string {
  const rows = Object.entries(uses).map(([use, measure]) => {
    const byRound = Array.from({ length: rounds }, () => [measure(1), measure(2)]);
    const [one, two] = [0, 1].map((index) => byRound.map((round) => round[index]));
    return {
      cores: use,
      'one [s]': rounded(median(one)),
      'two [s]': rounded(median(two)),
      gain: ratioWithSpread(one, two),
    };
  });
  return table(rows);
}

function secondsFor(command: string, env?: NodeJS.ProcessEnv): number {
  return timeCommand(packagePath(), command.split(' '), env).seconds;
}
