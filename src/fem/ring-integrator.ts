// Integrals over a body of revolution whose fields are Fourier series in θ. The forms are those of any other geometry.
import { gradient } from '../formulas/derivatives.js';
import { add, apply, constant, multiply, negate, select, subtract, variable, zero } from '../formulas/expression.js';
import type { Expression } from '../formulas/expression.js';
import type { Form } from '../formulas/form.js';
import { callable } from '../formulas/meaning.js';
import { asScalar, type Tensor } from '../formulas/tensors.js';
import { addAzimuth, addSway } from './azimuth.js';
import { channelsOf, type Inputs, type Parameters } from './discretisation.js';
import { jetName, pointOf, testName, type Point } from './point.js';
import { BY_ANGLE, COSINE, RingSampler, SINE, type RingDiscretisation } from './ring-sampler.js';

/** Integrates a weak form into a residual for every term. */
export class RingIntegrator {
  private readonly sampler: RingSampler;

  constructor(discretisation: RingDiscretisation, form: Form, parameters: Parameters) {
    const { scope, measure } = ringPointOf(discretisation, parameters);
    const integrand = multiply(measure, asScalar(form.read(scope) ?? zero));
    this.sampler = new RingSampler(discretisation, [integrand], parameters);
    this.sampler.compile(gradient(integrand, this.sampler.tests));
  }

  /** `out` is laid out like the unknown vector. A folded cell gives NaN. */
  addResidual(inputs: Inputs, cells: ArrayLike<number>, out: Float64Array): void {
    this.sampler.sweep(inputs, cells, (_, first) => this.sampler.test(cells, first, out));
  }
}

/** Integrates scalars that a form defines. */
export class RingProbe<Name extends string> {
  private readonly sampler: RingSampler;

  constructor(
    discretisation: RingDiscretisation,
    definitions: Form,
    private readonly names: Name[],
    parameters: Parameters,
  ) {
    const { scope, measure } = ringPointOf(discretisation, parameters);
    definitions.read(scope);
    const integrands = names.map((name) => multiply(measure, asScalar(scope.get(name) as Tensor)));
    this.sampler = new RingSampler(discretisation, integrands, parameters);
    this.sampler.compile(integrands);
  }

  integrals(inputs: Inputs, cells: ArrayLike<number>): Record<Name, number> {
    const { results } = this.sampler;
    const sums = this.names.map(() => 0);
    this.sampler.sweep(inputs, cells, (length) => {
      for (let row = 0; row < sums.length; row++) {
        let sum = 0;
        for (let i = row * length, end = i + length; i < end; i++) sum += results[i];
        sums[row] += sum;
      }
    });
    return Object.fromEntries(this.names.map((name, row) => [name, sums[row]])) as Record<Name, number>;
  }
}

/**
 * The half-plane's point, turned by θ. `horizontal(x, y)` is a Cartesian vector in the components r, z and θ.
 * Each ring is then moved sideways by the known field `sway` times the parameters `offsetX` and `offsetY`.
 */
function ringPointOf(discretisation: RingDiscretisation, parameters: Parameters): Point {
  const { scope, measure } = pointOf(discretisation, Object.keys(parameters));
  const [cosine, sine] = [variable(COSINE), variable(SINE)];
  const slopes = new Map([
    [COSINE, negate(sine)],
    [SINE, cosine],
  ]);
  channelsOf(discretisation).forEach(({ source }, k) => {
    if (['coordinates', ...discretisation.symmetric].includes(String(source))) return;
    for (const nameOf of [jetName, testName]) slopes.set(nameOf(k, 0), variable(nameOf(k, BY_ANGLE)));
  });
  addAzimuth(scope, (name) => slopes.get(name) ?? zero);

  const horizontal = (x: Tensor, y: Tensor): Expression[] => [
    add(multiply(asScalar(x), cosine), multiply(asScalar(y), sine)),
    zero,
    subtract(multiply(asScalar(y), cosine), multiply(asScalar(x), sine)),
  ];
  scope.set('horizontal', callable(horizontal));
  const offset = horizontal(variable('offsetX'), variable('offsetY'));
  const stretch = addSway(scope, asScalar(scope.get('sway') as Tensor), offset);
  return { scope, measure: multiply(measure, select(apply('less', zero, stretch), stretch, constant(NaN))) };
}
