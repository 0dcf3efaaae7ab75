import { mkdirSync, writeFileSync } from 'node:fs';
import { packagePath } from '#kernel/package.js';
import { timeCommand, type Measurement } from './processes.js';
import { median, megabytes, ratioWithSpread, rounded, table } from './report.js';
import { falls } from './workload.js';

const short = '--set release.gap=0.04 --set tank.height=0.08';
const commands = [
  'rubber22',
  'ptfe6',
  'moving-sphere',
  'stationary',
  'ptfe6 --resolution fine',
  'ptfe6 --until rebound --resolution draft',
  'rubber22 --method cutfem',
  `rubber22 --method cutfem ${short}`,
  'rubber22 --method fsi',
  `rubber22 --method fsi ${short}`,
  'rubber22 --method ale3d --resolution draft',
];

/** Whole commands, in this checkout and in another that has been built. */
export function compareWithRelease(rounds: number, other: string | undefined): string {
  if (!other) throw new Error('The part release needs --against, a built checkout of the release.');
  const row = (label: string, args: string[]): Record<string, string> => {
    const pairs = Array.from({ length: rounds }, () =>
      [other, packagePath()].map((root) => timeCommand(root, ['solve', ...args], { PLUMMET_THREADS: '1' })),
    );
    const series = (side: number, key: keyof Measurement): number[] => pairs.map((pair) => pair[side][key]);
    return {
      '`plummet solve`': label,
      'time [s]': rounded(median(series(1, 'seconds'))),
      'times as fast': ratioWithSpread(series(0, 'seconds'), series(1, 'seconds')),
      'peak [MB], then and now': [0, 1].map((side) => megabytes(median(series(side, 'peakBytes')))).join(', '),
    };
  };
  const file = packagePath('.cache', 'bench', 'case.json');
  mkdirSync(packagePath('.cache', 'bench'), { recursive: true });
  const drawn = Object.entries(falls)
    .filter(([name]) => name.startsWith('Re '))
    .map(([name, setup]) => {
      writeFileSync(file, JSON.stringify(setup));
      return row(name, [file]);
    });
  const named = commands.map((command) => row(`\`${command.replace(short, '…')}\``, command.split(' ')));
  return `${table([...drawn, ...named])}\n\n… stands for \`${short}\`.`;
}
