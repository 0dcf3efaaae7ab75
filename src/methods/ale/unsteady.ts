import type { FallCase, MovingCase } from '../../cases/case.js';
import { initialCentre, speedScale, startTimeOf } from '../../cases/scales.js';
import { serveHalf, type HalfJob } from '../../fem/halves.js';
import { Unknowns } from '../../fem/unknowns.js';
import type { Layout } from '../../mesh/skeleton.js';
import { FluidModel } from '../../physics/fluid-model.js';
import { ErrorControlledLoop, type StepLimits } from '../../stepping/error-control.js';
import type { FieldFrame } from '../frame.js';
import type { Helpers, Problem, Sample, Simulation } from '../method.js';
import { Cushion } from './cushion.js';
import { Domain } from './domain.js';
import { Driven } from './driven.js';
import { elementOf } from './elements.js';
import { Falling } from './falling.js';
import { FlowEquations, flowIntegrator } from './flow-equations.js';
import { frameMaker } from './frames.js';
import { waveStep } from './free-surface.js';
import { layoutOf, mayTouchFloor } from './layout.js';
import { slots, type Motion } from './motion.js';
import type { AleSettings } from './settings.js';
import { FlowStepper } from './stepper.js';

/** With fewer unknowns a fall is over before a second thread is of use. */
const HALVED_FROM = 14_000;

export interface HelperJob {
  problem: Problem<AleSettings>;
  gap: number;
  gradDiv: number;
  half: HalfJob;
}

export function assistFlow({ problem, gap, gradDiv, half }: HelperJob): void {
  const domain = new Domain(layoutOf(problem), elementOf(problem.settings), gap, 0);
  const fluid = new FluidModel(problem.case, { gradDiv });
  serveHalf(half, flowIntegrator(domain, fluid), fluid.parameters);
}

/** A moving ball in a tank, with no slip on floor, wall and ball. */
export class UnsteadyFlow extends ErrorControlledLoop implements Simulation {
  readonly dof: number;
  readonly stepper: FlowStepper;
  private readonly settings: AleSettings;
  private readonly equations: FlowEquations;
  private readonly motion: Motion;
  private readonly frame: (time: number, gap: number) => FieldFrame;

  constructor(
    private readonly setup: FallCase | MovingCase,
    problem: Problem<AleSettings>,
    layout: Layout,
    helpers?: Helpers,
  ) {
    const speed = speedScale(setup);
    const startTime =
      setup.kind === 'fall' ? startTimeOf(setup, speed) : Math.min(setup.period / 10, setup.duration / 4);
    super(setup, problem.until, problem.settings, startTime);
    const settings = (this.settings = problem.settings);
    const cushion = setup.kind === 'fall' && mayTouchFloor(problem) ? new Cushion(setup, settings) : undefined;
    const height = initialCentre(setup) - setup.ball.radius;
    const scalars = slots.end + (cushion?.film.rings.count ?? 0);
    const gap = cushion?.meshGap(height)[0] ?? height;
    const domain = new Domain(layout, elementOf(settings), gap, scalars);
    const unknowns = unknownsOf(domain, setup);
    const velocityEntry = domain.flowSize + slots.rise;
    const gradDiv = settings.gradDiv * setup.fluid.density * speed;
    const equations = (this.equations = new FlowEquations(domain, setup, unknowns, {
      ballUnknown: unknowns.of[velocityEntry],
      gradDiv,
      precision: cushion ? 'double' : settings.precision,
      // Whether or not a thread is free, so that no result depends on that.
      halved: helpers && unknowns.count >= HALVED_FROM,
    }));
    if (equations.halves) helpers?.start({ problem, gap, gradDiv, half: equations.halves.job } satisfies HelperJob);
    this.motion =
      setup.kind === 'fall'
        ? new Falling(
            setup,
            domain.inputs.unknown,
            domain.flowSize,
            cushion && { cushion, energies: () => equations.energies() },
          )
        : new Driven(setup, domain, equations);
    const weights = domain.errorWeights(setup);
    // Every quantity of interest hangs on the ball's velocity, so it counts for more than the field.
    if (setup.kind === 'fall') weights[velocityEntry] = 15 / speed;
    this.stepper = new FlowStepper(domain, equations, this.motion, settings, weights);
    this.dof = unknowns.count;
    this.frame = frameMaker(domain, setup.ball.radius);
  }

  sample(): Sample {
    const { surface } = this.equations;
    return { time: this.time, ...this.motion.sample(), ...(surface && { elevation: surface.elevation }) };
  }

  fields(): FieldFrame {
    return this.frame(this.time, this.motion.gap);
  }

  protected limits(): StepLimits {
    const { setup, motion, time } = this;
    const { travel } = this.settings;
    return {
      longest: Math.min(motion.longestStep(time, travel), travel * waveStep(setup, time)),
      // An impact needs steps of any shortness, and so may a user's force.
      ordinary:
        motion.gap < 0.1 * setup.ball.radius || setup.laws?.force || setup.laws?.contact
          ? 0
          : (0.1 * setup.ball.radius) / speedScale(setup),
    };
  }

  protected diagnosis(): string | undefined {
    if (this.settings.map !== 'paper' || this.motion.gap >= 2 * this.setup.ball.radius) return undefined;
    return "The paper's map folds as the gap nears one radius. Stop earlier, or use resolution standard.";
  }
}

/** The pressure of an enclosed flow is fixed in one corner. A free ball's surface shares its velocity, the last entry. */
function unknownsOf(domain: Domain, { kind, tank }: FallCase | MovingCase): Unknowns {
  const { flowSize } = domain;
  const lid = {
    surface: [],
    slip: domain.entries('z', 'lid'),
    wall: [...domain.entries('z', 'lid'), ...domain.entries('r', 'lid')],
  };
  const prescribed = [
    ...domain.entries('r', 'ball', 'floor', 'wall', 'axis'),
    ...domain.entries('z', 'ball', 'floor', 'wall'),
    ...lid[tank.lid ?? 'slip'],
    ...(tank.lid === 'surface' ? [] : [domain.cornerPressure]),
    ...Array.from({ length: slots.rise + 1 }, (_, slot) => flowSize + slot),
  ];
  const tied = kind === 'fall' ? [[...domain.entries('z', 'ball'), flowSize + slots.rise]] : [];
  return new Unknowns(flowSize + slots.rise + 1, prescribed, tied);
}
