// What users may rely on. Add to these lists; never take from them.
import * as library from 'plummet';
import { expect, test } from 'vitest';
import { plummet } from './kernel/fixtures.js';

const words = (text) => text.match(/\S+/g) ?? [];

const NAMES = {
  plummet: `cases loadCase solve sweep collectSweep saveRun loadRun recorded exportRun compare convergence md plot view
    measure loadTrajectory fit fitViscosity fluids InputError SolverError FailedSolve`,
  cases: 'stationary moving-sphere ptfe6 rubber22',
  plot: 'trajectory velocity force film lines points convergence',
  view: 'flow mesh table form tank sketch',
};

const SOLVE_FLAGS = '--method --resolution --until --set --setting --frames --fields-at --no-cache --json --out';

/** Each command's flags or subcommands. */
const COMMANDS = {
  solve: `${SOLVE_FLAGS} --tolerance`,
  sweep: `${SOLVE_FLAGS} --vary --workers --slurm --sbatch --detach --collect`,
  methods: '',
  export: '--out',
  cache: 'list clear',
  measure: `--case --set --time-column --height-column --time-unit --frame-rate --height-unit --height-is --floor
    --decimal --json --sheet --variable --track --from --to`,
  fit: '--case --set --vary --method --resolution --plot --no-cache --json --frame-rate',
  compare: '--case --set --json',
  run: '--out --set',
  publish: '--out --set',
  verify: '--hashes-only --tolerance',
  lab: '--port --no-browser',
  init: '',
  install: '--prefix',
  doctor: '',
};

test.each(Object.entries(NAMES))('%s keeps its names', (owner, names) => {
  const object = library[owner] ?? library;
  expect(words(names).filter((name) => object[name] === undefined)).toEqual([]);
});

test.each(Object.entries(COMMANDS))('plummet %s keeps its flags', async (command, flags) => {
  const { stdout } = await plummet([command, '--help']);
  expect(stdout).toContain(`Usage: plummet ${command} `);
  expect(stdout.match(/(?<=^ {2})[\w-]+/gm)).toEqual(expect.arrayContaining(words(flags)));
});

test('a run keeps its members', async () => {
  const run = await library.solve(library.cases.stationary.with({}), { resolution: 'draft', cache: false });
  const members =
    'case method resolution settings until status origin dof steps seconds quantities trajectory frames fields';
  expect(words(members).filter((name) => !(name in run))).toEqual([]);
  expect(run.trajectory.schema.names).toEqual(expect.arrayContaining(words('time gap velocity force')));
});
