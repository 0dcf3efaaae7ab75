import { packagePath } from '#kernel/package.js';
import { Argument, InvalidArgumentError, program } from 'commander';
import { compareAle } from './ale.js';
import { compareBrowser } from './browser.js';
import { scaleAle3d } from './ale3d.js';
import { shareCores, shareFall } from './cores.js';
import { confirmConverged } from './converged.js';
import { compareWithRelease } from './release.js';
import { compareForms } from './form.js';
import { compareCutFem } from './cutfem.js';
import { compareWithPlainLoops, compareWithUmfpack } from './lu/compare.js';
import { replaceSection, watchConditions } from './report.js';

interface Options {
  rounds: number;
  write?: boolean;
  against?: string;
}

/** Each part runs its programs in turn for a number of rounds, and returns its report in Markdown. */
const parts: Record<string, (rounds: number, options: Options) => string | Promise<string>> = {
  lu: compareWithPlainLoops,
  umfpack: compareWithUmfpack,
  ale: (rounds, { write = false }) => compareAle(rounds, write),
  release: (rounds, { against }) => compareWithRelease(rounds, against),
  form: (rounds, { against }) => compareForms(rounds, against),
  converged: confirmConverged,
  cutfem: compareCutFem,
  browser: compareBrowser,
  ale3d: scaleAle3d,
  threads: shareFall,
  cores: shareCores,
};

function parseRounds(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, at least 1.');
  return Number(text);
}

program
  .name('npm run bench --')
  .description('Times Plummet beside its peers. Run it on an otherwise idle machine.')
  .addArgument(new Argument('[parts...]', 'all, unless named').choices(Object.keys(parts)))
  .option('--rounds <n>', 'runs of each program', parseRounds, 3)
  .option('--against <folder>', 'a built checkout of an earlier version, for the parts release and form')
  .option('--write', 'renew the tables that docs/performance.md has')
  .action(async (names: string[], options: Options) => {
    const { rounds, write, against } = options;
    const all = Object.keys(parts).filter((name) => against || !['release', 'form'].includes(name));
    for (const name of names.length > 0 ? names : all) {
      const conditions = watchConditions(rounds);
      const report = `${await parts[name](rounds, options)}\n\n${conditions()}`;
      console.log(`## ${name}\n\n${report}\n`);
      if (write) replaceSection(packagePath('docs', 'performance.md'), name, report);
    }
  });

try {
  await program.parseAsync();
} catch (error) {
  program.error((error as Error).message);
}
