import type { FallCase, MovingCase } from '../../cases/case.js';
import { SolverError } from '../../errors.js';
import type { Form } from '../../formulas/form.js';
import { slots } from '../../physics/rigid-ball.js';
import { History } from '../../stepping/backward-differences.js';
import { TimeLoop } from '../../stepping/time-loop.js';
import type { FieldFrame } from '../frame.js';
import type { Sample, SavedState, Simulation, Until, Warning } from '../method.js';
import { retriedSteps } from '../warnings.js';
import { drivenBall, FreeBall, heightOf, type BallMotion, type BallState } from './ball.js';
import type { CutDomain } from './cut-domain.js';
import { FlowSolver } from './flow-solver.js';
import { frameMaker, type FrameMaker } from './frames.js';
import type { CutFemSettings } from './settings.js';
import { StepControl } from './step-control.js';

const order = 2;
const mostCuts = 20;
/** The ball may end a step this share of its gap away from where the mesh was cut. */
const gapTolerance = 0.01;

/** A driven or a falling ball that moves through the fixed mesh, by BDF2. */
export class UnsteadyCutFlow extends TimeLoop implements Simulation {
  readonly dof: number;
  readonly solver: FlowSolver;
  /** The domains of the states that the next step draws on, newest first. */
  domains: CutDomain[];
  private readonly motion: BallMotion;
  private readonly control: StepControl;
  private readonly frame: FrameMaker;
  private readonly flowHistory: History;
  private readonly ballHistory: History;
  private row: Sample;
  private lastStep: number;

  /** `source` adds a body force. */
  constructor(
    private readonly setup: FallCase | MovingCase,
    private readonly settings: CutFemSettings,
    until: Until,
    source?: Form,
  ) {
    super(setup, until, 10);
    const { background, state } = (this.solver = new FlowSolver(setup, settings, source));
    this.motion = setup.kind === 'fall' ? new FreeBall(setup, settings) : drivenBall(setup);
    this.control = new StepControl(settings, setup.ball.radius);
    [this.dof, this.frame, this.lastStep] = [background.dof, frameMaker(background), settings.timeStep];

    this.row = { time: 0, ...this.motion.initial, force: 0 };
    state[background.ballEntry] = this.row.velocity;
    this.flowHistory = new History(order, state);
    this.ballHistory = new History(order, rigidStateOf(this.row));
    const strip = this.control.strip(this.lastStep, this.row, this.predict(this.lastStep));
    this.domains = [this.solver.cut(this.row.gap + setup.ball.radius, strip)];
  }

  get time(): number {
    return this.row.time;
  }

  sample(): Sample {
    return { ...this.row };
  }

  fields(): FieldFrame {
    return this.frame(this.time, this.domains[0], this.flowHistory.states[0]);
  }

  /** Where the motion chooses the steps anyway, a halved one is no departure. */
  warnings(): Warning[] {
    return this.settings.stepTravel === null ? retriedSteps(this.retries) : [];
  }

  save(): SavedState {
    return {
      ...this.flowHistory.save(),
      ballStates: this.ballHistory.save().states,
      lastStep: this.lastStep,
      retries: this.retries,
      renewals: this.solver.jacobian.renewals,
      row: Float64Array.from(Object.values(this.row)),
      centres: Float64Array.from(this.domains, ({ circle }) => circle.centre),
      strips: Float64Array.from(this.domains, ({ strip }) => strip),
      linearisedAt: this.solver.jacobian.linearisedAt.slice(),
    };
  }

  restore({ lastStep, retries, renewals = 0, ...arrays }: SavedState): void {
    const saved = arrays as Record<string, Float64Array>;
    [this.lastStep, this.retries, this.solver.jacobian.renewals] = [lastStep, retries, renewals] as number[];
    Object.keys(this.row).forEach((column, i) => (this.row[column] = saved.row[i]));
    this.flowHistory.restore(saved.times, saved.states);
    this.ballHistory.restore(saved.times, saved.ballStates);
    this.domains = Array.from(saved.centres, (centre, i) => this.solver.cut(centre, saved.strips[i]));
    this.solver.jacobian.linearisedAt.set(saved.linearisedAt);
    this.solver.jacobian.invalidate();
  }

  protected plan(): number {
    const planned = this.control.next(this.lastStep, this.row, (length) => this.predict(length), this.domains);
    this.motion.checkRoom?.(this.predict(planned));
    return planned;
  }

  /** Cuts the mesh where the ball is expected, solves for flow and ball together, and repeats until the two agree. */
  protected take(length: number): void {
    const { solver, motion } = this;
    const { ballEntry } = solver.background;
    const time = this.time + length;
    const [ballStep, flowStep] = [this.ballHistory.stepTo(time), { ...this.flowHistory.stepTo(time), length }];
    this.flowHistory.predict(time, solver.state);

    let guess = motion.predict(ballStep, this.row);
    const strip = this.control.strip(length, this.row, guess);
    for (let cuts = 0; cuts < mostCuts; cuts++) {
      motion.checkRoom?.(guess);
      const domain = solver.cut(guess.gap + this.setup.ball.radius, strip);
      if (!this.domains.every((earlier) => domain.hasHistoryIn(earlier))) break;
      solver.state[ballEntry] = guess.velocity;
      if (!solver.solve(domain, flowStep, motion.law?.(ballStep, guess))) break;
      const row = {
        time,
        ...(motion.outcome?.(ballStep, solver.state[ballEntry]) ?? guess),
        force: solver.equations.force(),
      };
      if (this.agree(guess, row)) {
        this.flowHistory.push(time, solver.state);
        this.ballHistory.push(time, rigidStateOf(row));
        [this.row, this.lastStep, this.domains] = [row, length, [domain, ...this.domains].slice(0, order)];
        return;
      }
      guess = motion.predict(ballStep, row);
    }
    throw new SolverError('A step does not converge. Choose a finer resolution, or a smaller innerSize.');
  }

  private agree(guess: BallState, solved: BallState): boolean {
    return (
      Math.abs(solved.velocity - guess.velocity) <= this.settings.couplingTolerance &&
      Math.abs(solved.gap - guess.gap) <= gapTolerance * guess.gap
    );
  }

  private predict(length: number): BallState {
    return this.motion.predict(this.ballHistory.stepTo(this.time + length), this.row);
  }
}

function rigidStateOf(row: BallState): Float64Array {
  return new Float64Array(slots.end).with(slots.rise, row.velocity).with(slots.height, heightOf(row));
}
