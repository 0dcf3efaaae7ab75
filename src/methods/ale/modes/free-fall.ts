import type { FallCase } from '../../../cases/case.js';
import { reynoldsNumber, startTimeOf, surfaceSpeed } from '../../../cases/scales.js';
import { SolverError } from '../../../errors.js';
import type { Layout } from '../../../mesh/skeleton.js';
import { ErrorControlledLoop, type StepLimits } from '../../../stepping/error-control.js';
import type { FieldFrame } from '../../frame.js';
import type { Problem, Sample, SavedState, Simulation, Warning } from '../../method.js';
import { rounded, warnIf } from '../../warnings.js';
import { Cushion } from '../cushion.js';
import { elementOf } from '../elements.js';
import { Falling } from '../falling.js';
import { waveStep } from '../free-surface.js';
import { mayTouchFloor } from '../layout.js';
import { slots } from '../motion.js';
import type { AleSettings } from '../settings.js';
import { ModalDomain } from './domain.js';
import { ModalEquations } from './equations.js';
import { frameMaker } from './frames.js';
import { isLongFall } from './settings.js';
import { spectrumOf } from './spectrum.js';
import { ModalStepper } from './stepper.js';

/** The share of the energy near the ball that the last mode may hold. */
const MOST_IN_LAST_MODE = 1e-3;

/** A ball that is free to drift and spin, in a flow of azimuthal Fourier modes about its vertical. */
export class ModalFall extends ErrorControlledLoop implements Simulation {
  readonly dof: number;
  readonly domain: ModalDomain;
  readonly equations: ModalEquations;
  readonly stepper: ModalStepper;
  private readonly settings: AleSettings;
  private readonly falling: Falling;
  private frame?: (time: number, centre: number[]) => FieldFrame;
  /** The largest share so far. */
  private inLastMode = 0;

  constructor(
    private readonly setup: FallCase,
    problem: Problem<AleSettings>,
    layout: Layout,
  ) {
    const { ball, fluid, release } = setup;
    const speed = surfaceSpeed(setup);
    const relaxation = (ball.density * ball.radius ** 2) / fluid.viscosity;
    super(setup, problem.until, problem.settings, Math.min(startTimeOf(setup, speed), relaxation));
    const settings = (this.settings = problem.settings);
    const cushion = mayTouchFloor(problem) ? new Cushion(setup, settings) : undefined;
    const domain = (this.domain = new ModalDomain(layout, elementOf(settings), settings.modes, {
      gap: cushion?.meshGap(release.gap)[0] ?? release.gap,
      offset: Math.hypot(...release.offset),
      scalars: slots.end + (cushion?.film.rings.count ?? 0),
    }));
    const equations = (this.equations = new ModalEquations(domain, setup, {
      gradDiv: settings.gradDiv * fluid.density * speed,
      // About that of upwind differences between the far wake's nodes.
      damping: isLongFall(setup) ? 0.1 / (settings.degree * settings.refinement) : 0,
      precision: (mode) => (cushion && mode === 0 ? 'double' : settings.precision),
    }));
    const landing = cushion && { cushion, energies: () => equations.energies() };
    this.falling = new Falling(setup, domain.inputs.unknown, domain.scalarsAt, landing);
    this.stepper = new ModalStepper(domain, equations, this.falling, settings, speed);
    this.dof = equations.blocks.reduce((sum, { unknowns }) => sum + unknowns, 0);
  }

  override advance(): void {
    super.advance();
    const { radius } = this.setup.ball;
    this.inLastMode = Math.max(this.inLastMode, spectrumOf(this.domain, this.falling.gap + radius, radius).at(-1)!);
  }

  sample(): Sample {
    const [velocityX, velocityY, , spinX, spinY, spinZ, x, y] = this.falling.ball.state;
    const { surface } = this.equations;
    const sideways = { x, y, velocityX, velocityY, spinX, spinY, spinZ };
    return { time: this.time, ...this.falling.sample(), ...sideways, ...(surface && { elevation: surface.elevation }) };
  }

  fields(): FieldFrame {
    const [{ x, y }, { radius }] = [this.sample(), this.setup.ball];
    return (this.frame ??= frameMaker(this.domain, radius))(this.time, [x, y, this.falling.gap + radius]);
  }

  warnings(): Warning[] {
    const { modes } = this.settings;
    return warnIf(
      this.inLastMode > MOST_IN_LAST_MODE,
      'few-modes',
      `The last of the ${modes} azimuthal modes holds up to ${rounded(100 * this.inLastMode)} % of the flow's energy ` +
        `near the ball, so the path is in doubt. Compare with the setting modes at ${modes + Math.max(2, modes >> 1)}.`,
    );
  }

  override save(): SavedState {
    return { ...super.save(), inLastMode: this.inLastMode };
  }

  override restore(state: SavedState): void {
    super.restore(state);
    this.inLastMode = state.inLastMode as number;
  }

  protected limits(): StepLimits {
    const { setup, falling, time } = this;
    const { travel } = this.settings;
    const { radius, centreOfMass } = setup.ball;
    const { x, y, velocityX, velocityY, spinX, spinY, spinZ } = this.sample();
    const room = this.domain.widestOffset - Math.hypot(x, y);
    if (room < 0.1 * (this.domain.widestOffset - Math.hypot(...setup.release.offset))) throw new SolverError(nearWall);
    // A disturbance too small for the error control to see must still grow at its true rate.
    const speed = falling.ball.surfaceSpeed(falling.ball.state);
    const forWake = ((4 * radius) / speed) * Math.max(1, 100 / reynoldsNumber(setup, speed));
    const forTurning = centreOfMass ? 1 / Math.hypot(spinX, spinY, spinZ) : Infinity;
    const sideways = travel * Math.min(room / Math.hypot(velocityX, velocityY), forWake, forTurning);
    return {
      longest: Math.min(falling.longestStep(time, travel), sideways, travel * waveStep(setup, time)),
      // An impact needs steps of any shortness, and so may a user's force.
      ordinary:
        falling.gap < 0.1 * radius || setup.laws?.force || setup.laws?.contact
          ? 0
          : (0.1 * radius) / surfaceSpeed(setup),
    };
  }

  protected diagnosis(): string | undefined {
    const { x, y } = this.sample();
    return Math.hypot(x, y) > 0.8 * this.domain.widestOffset ? nearWall : undefined;
  }
}

const nearWall = 'The ball came too near the wall for the mesh to follow. Stop earlier, or use a wider tank.';
