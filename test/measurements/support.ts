import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomLcg, randomNormal } from 'd3-random';
import { cases, loadCase, measure } from 'plummet';
import { expect } from 'vitest';
import { Spline } from '#src/analysis/spline.js';
import { bisect } from '#src/linalg/bisect.js';
import { scratchFolder } from '../kernel/fixtures.js';

export const setup = cases.rubber22;
export const { radius } = setup.ball;

// A fall with linear drag, then parabolic bounces: every quantity is known exactly.
const [terminal, lag, gravity, restitution] = [0.35, 0.2, 1.4, 0.5];
const fallen = (time) => terminal * (time + lag * Math.expm1(-time / lag));
const velocity = (time) => terminal * Math.expm1(-time / lag);
const timeAt = (gap) => bisect((time) => setup.release.gap - fallen(time) - gap, 0, 2);
const [t0, nearWall, contact] = [setup.release.gap - radius, 2 * radius, 0].map(timeAt);
const launch = -restitution * velocity(contact);

export const exact = {
  t0,
  tStar: nearWall - t0,
  vStar: velocity(nearWall),
  tContact: contact - t0,
  tJump: launch / gravity,
  dJump: launch ** 2 / (2 * gravity),
};

export function exactGap(time) {
  if (time < contact) return setup.release.gap - fallen(Math.max(time, 0));
  for (let since = time - contact, speed = launch; speed > 1e-4; speed *= restitution) {
    if (since < (2 * speed) / gravity) return speed * since - (gravity * since ** 2) / 2;
    since -= (2 * speed) / gravity;
  }
  return 0;
}

/** Rows of `[time, gap]`, as a camera would take them. */
export function film(gapAt, { rate = 1000, from = 0, to = 1, noise = 0, pixel = 0, seed = 1 } = {}) {
  const normal = randomNormal.source(randomLcg(seed))(0, noise);
  return Array.from({ length: Math.floor((to - from) * rate) }, (_, frame) => {
    const gap = gapAt(from + frame / rate) + normal();
    return [frame / rate, pixel ? pixel * Math.round(gap / pixel) : gap];
  });
}

/** A run's gap at any time, at rest before the release. */
export function gapOf({ trajectory }) {
  const spline = new Spline([...trajectory.getChild('time')], [...trajectory.getChild('gap')]);
  return (time) => spline.value(Math.max(time, 0));
}

export const objects = (rows) => rows.map(([time, gap]) => ({ time, gap }));

export const table = (header, rows, separator = ',') =>
  [header, ...rows.map((row) => row.join(separator))].filter(Boolean).join('\n');

const folder = scratchFolder();
let files = 0;

export function save(content) {
  const path = join(folder, `fall ${files++}.csv`);
  writeFileSync(path, content);
  return path;
}

export const measureText = (content, options = {}, ball = setup) => measure(save(content), ball, options);

/** One relative tolerance for all the expected quantities, or one for each that is to be checked. */
export function expectNear(found, expected, tolerance) {
  for (const key of Object.keys(typeof tolerance === 'number' ? expected : tolerance)) {
    expect(Math.abs(found[key] / expected[key] - 1), key).toBeLessThan(tolerance[key] ?? tolerance);
  }
}

export const sample = (name) => join('test', 'measurements', 'samples', name);
export const [ball, marble] = await Promise.all(['ball.json', 'marble.json'].map((name) => loadCase(sample(name))));
export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
