import { expect, test } from 'vitest';
import { ballMass } from '#src/cases/scales.js';
import { Hertz } from '#src/physics/contact.js';

const steel = { radius: 0.0015, density: 7800, youngsModulus: 2e11, poissonRatio: 0.3 };

function dryImpact(restitution, speed) {
  const contact = new Hertz({ ...steel, restitution });
  contact.constants.impactSpeed = speed;
  const step = contact.depth(speed, 0) / speed / 5e3;
  let [indentation, rate, time, deepest] = [0, speed, 0, 0];
  while (indentation >= 0) {
    rate -= (step * contact.law.at(0, indentation, -rate)[0]) / ballMass(steel);
    indentation += step * rate;
    time += step;
    deepest = Math.max(deepest, indentation);
  }
  return { restitution: -rate / speed, time, deepest };
}

test.each([0.2, 0.8, 0.97])('a dry impact has the restitution %f that it was given, at any speed', (restitution) => {
  for (const speed of [0.01, 2]) expect(dryImpact(restitution, speed).restitution).toBeCloseTo(restitution, 3);
});

test('an elastic impact lasts as long, and indents as far, as Hertz found', () => {
  const [mass, modulus, speed] = [ballMass(steel), 2e11 / (1 - 0.09), 0.5];
  const { time, deepest } = dryImpact(1, speed);
  expect(time / (2.868 * (mass ** 2 / (steel.radius * modulus ** 2 * speed)) ** 0.2)).toBeCloseTo(1, 3);
  expect(deepest / ((15 * mass * speed ** 2) / (16 * modulus * Math.sqrt(steel.radius))) ** 0.4).toBeCloseTo(1, 3);
});
