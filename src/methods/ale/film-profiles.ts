import { History } from '../../stepping/backward-differences.js';
import type { FilmProfile, Problem, Sample } from '../method.js';
import { Cushion } from './cushion.js';
import type { AleSettings } from './settings.js';

/** The film depends on the ball's motion alone, so a trajectory gives it again, row by row, and runs need not keep it. */
export function* filmProfiles(
  { case: setup, settings }: Problem<AleSettings>,
  samples: readonly Sample[],
): Generator<FilmProfile> {
  if (setup.kind !== 'fall' || !settings.film || !('indentation' in samples[0])) return;
  const cushion = new Cushion(setup, settings);
  const { film } = cushion;
  const deformation = new Float64Array(film.rings.count);
  const history = new History(settings.timeOrder, deformation);
  for (const { time, gap, indentation, velocity } of samples.slice(1)) {
    history.predict(time, deformation);
    cushion.at({ ...history.stepTo(time), height: gap - indentation, velocity }, deformation);
    history.push(time, deformation);
    if (cushion.isFar(gap - indentation)) continue;
    const asperities = film.asperityPressure.map((pressure, ring) => (film.touches(ring) ? pressure : 0));
    yield {
      time,
      r: film.rings.middles,
      thickness: film.thickness.slice(),
      fluid: film.reynolds.pressure.slice(),
      asperities,
    };
  }
}
