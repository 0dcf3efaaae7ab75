// Writes the workbook that 7-own-ball reads by default: a computed fall and bounce, as a camera would see them.
import { writeFileSync } from 'node:fs';
import { utils, write } from '@e965/xlsx';
import { randomLcg, randomNormal } from 'd3-random';
import { cases, fluids, solve } from 'plummet';
import { Spline } from '#src/analysis/spline.js';

const fluid = fluids.glycerolWater({ massFraction: 0.8, celsius: 24 });
const setup = cases.ptfe6.with({
  tank: { radius: 0.04, height: 0.15 },
  fluid,
  ball: { radius: 0.0025, density: 7800, youngsModulus: 2e11, poissonRatio: 0.3, roughness: 1e-6, restitution: 0.95 },
  release: { gap: 0.12 },
});
const [frameRate, wait] = [1000, 0.03];
const noise = randomNormal.source(randomLcg(1))(0, 5e-5);

const { trajectory } = await solve(setup, { until: 0.34, frames: 0 });
const [times, gaps] = ['time', 'gap'].map((name) => [...trajectory.getChild(name)]);
const path = new Spline(times, gaps);
const rows = Array.from({ length: Math.floor((wait + times.at(-1)) * frameRate) }, (_, frame) => {
  const gap = path.value(Math.max(0, frame / frameRate - wait)) + noise();
  return [frame / frameRate, Number((1000 * gap).toFixed(2))];
});

const title = `Simulated, not measured: a steel ball in glycerol and water of ${fluid.viscosity} Pa·s`;
const book = utils.book_new(utils.aoa_to_sheet([[title], [], ['Time (s)', 'Gap (mm)'], ...rows]), 'Simulated film');
writeFileSync('notebooks/simulated-film.xlsx', write(book, { type: 'buffer', bookType: 'xlsx', compression: true }));
