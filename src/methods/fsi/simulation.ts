import type { FallCase } from '../../cases/case.js';
import { ballMass, initialCentre, netWeight } from '../../cases/scales.js';
import { SOLID } from '../../mesh/patch-fit.js';
import { PatchGrid } from '../../mesh/patch-grid.js';
import { TimeLoop } from '../../stepping/time-loop.js';
import type { FieldFrame } from '../frame.js';
import type { Sample, SavedState, Simulation, Until, Warning } from '../method.js';
import { retriedSteps } from '../warnings.js';
import { balanceOf, type Balance } from './balance.js';
import { CoupledEquations } from './equations.js';
import { frameOf } from './frame.js';
import { gridLines } from './layout.js';
import { impactSpeedScale, type FsiSettings } from './settings.js';
import { boundaryEntries, SlabSolver } from './solver.js';
import { restoreState, saveState, zeroFields, type State } from './state.js';
import { stepLength, predict, slabOf } from './stepping.js';
import { meshAround, transport } from './transport.js';

/** An elastic ball and the fluid round it, both on one fixed grid. */
export class ElasticFall extends TimeLoop implements Simulation {
  readonly dof: number;
  private readonly grid: PatchGrid;
  private readonly equations: CoupledEquations;
  private readonly solver: SlabSolver;
  private readonly balance: () => Balance;
  private readonly weight: number;
  private state: State;

  constructor(
    private readonly setup: FallCase,
    private readonly settings: FsiSettings,
    until: Until,
  ) {
    super(setup, until, 4);
    const stickyLid = setup.tank.lid === 'wall';
    const { r, z } = gridLines(setup, settings);
    this.grid = new PatchGrid(r, z);
    this.equations = new CoupledEquations(setup, settings, this.grid);
    this.solver = new SlabSolver(this.equations, settings, this.grid, impactSpeedScale(setup, settings.dry), stickyLid);
    this.balance = balanceOf(this.equations);
    this.weight = settings.dry ? ballMass(setup.ball) * setup.gravity : netWeight(setup);
    this.state = this.release();
    this.dof = boundaryEntries(this.state.mesh, settings.dry, stickyLid).filter((fixed) => !fixed).length;
  }

  sample(): Sample {
    const { mesh, centre, totals } = this.state;
    const { time, velocity, force, contactForce, volume, kineticEnergy, fluidEnergy, elasticEnergy, viscousLoss } =
      totals;
    const energyRemainder = totals.initialEnergy - this.energy(totals, centre) - viscousLoss;
    return {
      time,
      gap: mesh.gap,
      velocity,
      force,
      contactForce,
      centre,
      volume,
      kineticEnergy,
      fluidEnergy,
      potentialEnergy: this.potential(centre),
      elasticEnergy,
      viscousLoss,
      energyRemainder,
      // The same, under the name that users' programs have for it.
      numericalLoss: energyRemainder,
    };
  }

  get time(): number {
    return this.state.totals.time;
  }

  warnings(): Warning[] {
    return retriedSteps(this.retries);
  }

  fields(): FieldFrame {
    return frameOf(this.state, this.equations.shearModulus, this.setup.ball.radius, this.settings.relaxation);
  }

  save(): SavedState {
    return { ...saveState(this.state), retries: this.retries };
  }

  restore({ retries, ...saved }: SavedState): void {
    [this.state, this.retries] = [restoreState(this.grid, saved), retries as number];
  }

  protected plan(): number {
    return stepLength(this.state, this.settings, ballMass(this.setup.ball));
  }

  /** Solves on the present mesh, then moves the interface and carries the fields after it. */
  protected take(step: number): void {
    const { state, equations, setup } = this;
    const { mesh, totals: before } = state;
    equations.begin(slabOf(state, step, this.settings, setup.ball.radius));
    const solution = predict(state, step);
    const forces = this.solver.solve(solution, state.displacement);
    const balance = this.balance();

    const { rise, velocity, dissipation } = balance;
    const displacement = equations.displacement();
    const increment = displacement.slice();
    for (let i = 0; i < increment.length; i++) increment[i] -= state.displacement[i];
    for (let i = mesh.points; i < displacement.length; i++) displacement[i] -= rise;
    const earlier = state.solution.subarray(0, 2 * mesh.points);
    const solved = { mesh, centre: state.centre + rise, solution, earlier, displacement, increment };
    const totals = {
      ...balance,
      ...forces,
      time: before.time + step,
      step,
      acceleration: (velocity - before.velocity) / step,
      peakSpeed: Math.max(before.peakSpeed, Math.abs(velocity)),
      viscousLoss: before.viscousLoss + (step * (before.dissipation + dissipation)) / 2,
      initialEnergy: before.initialEnergy,
    };
    this.state = { ...transport(solved, rise, setup.ball.radius, this.settings.relaxation), totals };
  }

  /** The fluid starts at rest, so a thrown ball shares its momentum with the added mass in the first step. */
  private release(): State {
    const { setup, equations, settings } = this;
    const { radius } = setup.ball;
    const velocity = setup.release.velocity[2];
    const centre = initialCentre(setup);
    const mesh = meshAround(this.grid, (r, z) => Math.hypot(r, z - centre) - radius);
    const fields = zeroFields(mesh);
    const { solution } = fields;
    for (let point = 0; point < mesh.points; point++) {
      if (mesh.sideOfPoint[point] === SOLID) solution[mesh.points + point] = velocity;
    }
    const none = new Float64Array(2 * mesh.points);
    equations.begin({ mesh, rate: 1 / settings.timeStep, past: none, motion: none });
    equations.load(solution);

    const balance = this.balance();
    const start = { time: 0, step: 0, acceleration: 0, force: 0, contactForce: 0, viscousLoss: 0 };
    const totals = { ...balance, ...start, peakSpeed: Math.abs(velocity), initialEnergy: this.energy(balance, centre) };
    return { mesh, centre, ...fields, totals };
  }

  /** Of weight less buoyancy; zero for an undeformed ball on the floor. */
  private potential(centre: number): number {
    return this.weight * (centre - this.setup.ball.radius);
  }

  private energy({ kineticEnergy, fluidEnergy, elasticEnergy }: Balance, centre: number): number {
    return kineticEnergy + fluidEnergy + elasticEnergy + this.potential(centre);
  }
}
