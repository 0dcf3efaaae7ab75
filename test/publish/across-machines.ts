// Publishes and verifies under other versions of Node, and without fused multiply-add.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { packagePath } from '#kernel/package.js';
import { execute } from '../kernel/fixtures.js';

/** An adaptive fall at `standard`, and numbers that magnify its last digits. */
export const FALL = [
  `import { cases, compare, md, plot, solve, view } from 'plummet';
   const run = await solve(cases.rubber22, { frames: 6 });
   run`,
  'md`It takes ${run.steps} steps to reach $v_*$ = ${run.quantities.vStar} m/s. ${compare(run).verdict}`',
  'compare(run)',
  'plot.trajectory(run)',
  "plot.lines(run.trajectory, { x: 'time', y: 'force' })",
  'view.flow(run)',
];

/** Every method at `draft`, with bounces, a sweep, and a number that is read from a field. */
export const METHODS = [
  `import { cases, compare, plot, solve, sweep, view } from 'plummet';
   const ball = cases.rubber22.with({ release: { gap: 0.05 } });
   const resolution = 'draft';
   const runs = [
     await solve(ball, { resolution, until: 'rebound' }),
     await solve(ball, { resolution, method: 'cutfem' }),
     await solve(ball, { resolution, method: 'fsi' }),
     await solve(ball.with({ release: { offset: [1e-3, 0] } }), { resolution, method: 'ale3d' }),
   ];
   compare(runs)`,
  'plot.force(runs)',
  'for (const run of runs) display(view.flow(run));',
  'view.tank(runs[3])',
  "console.log('largest pressure', Math.max(...runs[1].fields(0.2).points.getChild('pressure')!.toArray()));",
  'await sweep([1, 2].map((n) => ball.with({ fluid: { viscosity: 0.01 * 1.1 ** n } })), { resolution })',
];

/** `machine` is a major version of Node, followed by " without FMA" if wanted. Gives a way to run `plummet` on it. */
export async function commandOn(machine, scratch) {
  const installed = await execute(process.execPath, [packagePath('scripts', 'node.js'), String(parseInt(machine))]);
  expect(installed.code, installed.stderr).toBe(0);
  const folder = join(scratch, machine);
  const env = { PLUMMET_CACHE_DIR: join(folder, 'cache'), NODE_OPTIONS: '--throw-deprecation' };
  let node = join(installed.stdout.trim(), 'node');
  if (machine.endsWith('without FMA')) {
    // V8's flag must be on the command line, also on that of each kernel.
    const [wrapper, preload] = [join(folder, 'node'), join(folder, 'preload.mjs')];
    mkdirSync(folder, { recursive: true });
    writeFileSync(wrapper, `#!/bin/sh\nexec '${node}' --no-enable-fma3 "$@"\n`, { mode: 0o755 });
    writeFileSync(preload, `process.execPath = ${JSON.stringify(wrapper)};`);
    env.NODE_OPTIONS += ` --import=${pathToFileURL(preload)}`;
    node = wrapper;
  }
  return async (...args) => {
    const { code, stdout, stderr } = await execute(node, [packagePath('dist', 'cli', 'main.js'), ...args], { env });
    expect(code, `${args[0]} on Node ${machine}: ${stderr}`).toBe(0);
    return stderr + stdout;
  };
}

export async function publishAndVerify(notebooks, publisher, verifiers, scratch) {
  const site = join(scratch, `site of ${publisher}`);
  const publish = await commandOn(publisher, scratch);
  await publish('publish', notebooks, '--out', site);
  for (const verifier of verifiers) {
    const verify = await commandOn(verifier, scratch);
    const report = await verify('verify', site);
    console.log(`Published on Node ${publisher}, verified on Node ${verifier}:\n${report}`);
    expect(report).toMatch(/largest difference .* allowed/);
  }
}
