import type { FallCase } from '../../cases/case.js';
import { startTimeOf, surfaceSpeed } from '../../cases/scales.js';
import { freedoms, RigidBall, slots } from '../../physics/rigid-ball.js';
import { ErrorControlledLoop, type StepLimits } from '../../stepping/error-control.js';
import type { FieldFrame } from '../frame.js';
import type { Helpers, Problem, Sample, Simulation } from '../method.js';
import { Domain } from './domain.js';
import { frameMaker } from './frames.js';
import { flowWorkspace } from './jacobian.js';
import { layoutOf } from './layout.js';
import { FlowResidual, residualData, type ResidualData } from './residual.js';
import type { Ale3dSettings } from './settings.js';
import { Spaces } from './spaces.js';
import { NewtonKrylovStepper } from './stepper.js';

/** What a helper thread is sent. */
export interface HelperJob {
  memory: WebAssembly.Memory;
  residual: ResidualData;
}

/** A ball free to translate and spin in a closed tank, with no slip on floor, wall and ball. */
export class FreeFall extends ErrorControlledLoop implements Simulation {
  readonly dof: number;
  readonly domain: Domain;
  readonly stepper: NewtonKrylovStepper;
  private readonly settings: Ale3dSettings;
  /** The offset at which the box around the ball would touch the wall. */
  private readonly widestOffset: number;
  private frame?: (time: number) => FieldFrame;

  constructor(
    private readonly setup: FallCase,
    { settings, until }: Omit<Problem<Ale3dSettings>, 'case'>,
    helpers?: Helpers,
  ) {
    const { ball, fluid, tank, release } = setup;
    const speed = surfaceSpeed(setup);
    const relaxation = (ball.density * ball.radius ** 2) / fluid.viscosity;
    super(setup, until, settings, Math.min(startTimeOf(setup, speed), relaxation));
    const layout = layoutOf(setup, settings);
    const skeleton = layout(release.gap);
    const workspace = flowWorkspace();
    const domain = (this.domain = new Domain(
      new Spaces(workspace, skeleton, settings.sectors),
      layout,
      settings.degree,
      release.gap,
    ));
    const residual = residualData(domain, {
      setup,
      gradDiv: (settings.stabilisation * fluid.density * speed) / settings.degree,
    });
    this.stepper = new NewtonKrylovStepper(
      domain,
      new RigidBall(setup, domain.inputs.unknown, domain.flowSize),
      new FlowResidual(workspace.team, residual),
      settings,
      speed,
    );
    helpers?.start({ memory: workspace.memory, residual } satisfies HelperJob);

    this.dof = domain.flowSize + freedoms;
    this.settings = settings;
    this.widestOffset = tank.radius - skeleton.below[skeleton.below.length - 1][0];
  }

  sample(): Sample {
    const [velocityX, velocityY, velocity, spinX, spinY, spinZ, x, y, gap] = this.domain.ball;
    const force = this.domain.ball[slots.end];
    return { time: this.time, gap, velocity, force, x, y, velocityX, velocityY, spinX, spinY, spinZ };
  }

  fields(): FieldFrame {
    return (this.frame ??= frameMaker(this.domain, this.setup.ball.radius))(this.time);
  }

  /** From how long the ball would take to reach floor, lid or wall at its present velocity, and to cover its radius. */
  protected limits(): StepLimits {
    const { ball, tank } = this.setup;
    const { gap, velocity, x, y, velocityX, velocityY } = this.sample();
    const drift = Math.hypot(velocityX, velocityY);
    const vertical = velocity > 0 ? tank.height - gap - 2 * ball.radius : gap;
    const toWall = Math.min(vertical / Math.abs(velocity), (tank.radius - ball.radius - Math.hypot(x, y)) / drift);
    const longest = this.settings.travel * Math.min(toWall, (3 * ball.radius) / Math.hypot(velocity, drift));
    return { longest, longestFixed: toWall / 2 };
  }

  protected diagnosis(): string | undefined {
    const { x, y } = this.sample();
    if (Math.hypot(x, y) <= 0.8 * this.widestOffset) return undefined;
    return 'The ball came too near the wall for the mesh to follow. Stop earlier, or use a wider tank.';
  }
}
