import { expect, it } from 'vitest';
import { cases, view } from '#src/index.js';
import { display } from '#src/views/display.js';

it('draws the ball to scale at its release, with the numbers of the case', async () => {
  const setup = cases.rubber22.with({ tank: { height: 0.292 }, fluid: { viscosity: 0.02 }, release: { gap: 0.135 } });
  const bundle = await view.sketch(setup)[display]();
  const [, centre, radius] = /cy="([\d.]+)" r="([\d.]+)"/.exec(bundle['image/svg+xml']).map(Number);
  // 146 pixels hold the tank, whose middle is at 85.
  expect(centre).toBeCloseTo(85);
  expect(radius).toBeCloseTo(5.5);
  expect(bundle['text/plain']).toMatch(/22 mm across.*135 mm above the floor.*20 mPa·s/);
});
