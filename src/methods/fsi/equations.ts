import type { FallCase } from '../../cases/case.js';
import type { Inputs, Parameters } from '../../fem/discretisation.js';
import { combine, form } from '../../formulas/form.js';
import type { ElementMatrix } from '../../linalg/sparse-lu.js';
import type { FittedMesh } from '../../mesh/fitted-mesh.js';
import { FLUID, SOLID } from '../../mesh/patch-fit.js';
import type { PatchGrid } from '../../mesh/patch-grid.js';
import { elastodynamics, moduliOf, solidPressure } from '../../physics/elasticity.js';
import { FluidModel } from '../../physics/fluid-model.js';
import {
  axisStabilisation,
  pressureDiffusion,
  triangleHeights,
  velocitySmoothing,
} from '../../physics/stabilisation.js';
import { Coupling } from './coupling.js';
import { Region } from './region.js';
import type { FsiSettings } from './settings.js';

/** One step on one mesh. Vectors hold an r and a z component for every point. */
export interface Slab {
  mesh: FittedMesh;
  /** Along the slab's map, ∂ₜ(velocity) = rate · velocity + past. */
  rate: number;
  past: Float64Array;
  /** The rate that steps of this length settle to. The Jacobian takes it, so that a change of step costs one renewal. */
  settledRate?: number;
  /** At solid points, the displacement less velocity / rate. At fluid points, the velocity of the map. */
  motion: Float64Array;
}

/** A film one cell thick has no free velocity, so it drains by the pressure's diffusion alone, at Poiseuille's rate. */
const inFluidTriangles = form`
  conductance = inFilm ? uprightHeight^2 / (12 * viscosity) : 1 / (12 * (viscosity / leastHeight^2 + density * rate))
  squeezing = inFilm * conductance * dot(grad(p), grad(p))`;

/**
 * The monolithic equations of one step. The unknown vector holds the radial velocity, the axial velocity and the
 * pressure at every point, of the fluid or the solid as the point's side has it.
 */
export class CoupledEquations {
  slab!: Slab;
  /** With the vector last loaded. */
  readonly inputs: Inputs;
  readonly fluid: Region;
  readonly solid: Region;
  readonly dry: boolean;
  readonly shearModulus: number;
  private readonly parameters: Parameters[];
  private readonly coupling: Coupling;

  constructor(setup: FallCase, settings: FsiSettings, grid: PatchGrid) {
    const { fluid, ball, gravity } = setup;
    this.dry = settings.dry;
    this.inputs = { coordinates: new Float64Array(0), unknown: new Float64Array(0) };
    this.coupling = new Coupling(grid, fluid.viscosity, settings.nitschePenalty);

    const model = new FluidModel(setup);
    const inFluid = Object.assign(model.parameters, {
      axisWeight: settings.axisStabilisation,
      axisWidth: grid.cellWidth(0),
    });
    const flow = combine(form`w = motion`, model.equations, axisStabilisation);
    this.fluid = new Region(grid, FLUID, {
      patch: combine(flow, form`squeezing = 0`),
      triangle: combine(flow, triangleHeights, inFluidTriangles, pressureDiffusion),
      parameters: inFluid,
      conductance: (h) => 1 / (12 * (fluid.viscosity / (h * h) + fluid.density * inFluid.rate)),
    });

    const weight = gravity * (ball.density - (this.dry ? 0 : fluid.density));
    const inSolid = {
      ...moduliOf(ball),
      density: ball.density,
      weight,
      smoothing: settings.solidStabilisation,
      rate: 1,
    };
    const loaded = combine(
      form`d = motion + u / rate`,
      solidPressure[settings.solidElement],
      elastodynamics,
      form`weight * v.z`,
    );
    const compliant = form`conductance = leastHeight^2 / (12 * shearModulus)`;
    this.solid = new Region(grid, SOLID, {
      patch: combine(loaded, form`squaredSize = cellSize / 4`, velocitySmoothing),
      triangle: combine(
        loaded,
        form`squaredSize = cellSize`,
        velocitySmoothing,
        triangleHeights,
        compliant,
        pressureDiffusion,
      ),
      parameters: inSolid,
      conductance: (h) => (h * h) / (12 * inSolid.shearModulus),
    });
    [this.shearModulus, this.parameters] = [inSolid.shearModulus, [inFluid, inSolid]];
  }

  begin(slab: Slab): void {
    const { mesh, rate, past, motion } = (this.slab = slab);
    const inFilm = new Float64Array(mesh.sideOfTriangle.map((_, triangle) => Number(mesh.isInFilm(triangle))));
    Object.assign(this.inputs, { coordinates: mesh.coordinates, uPast: past, motion, inFilm });
    this.useRate(rate);
    for (const part of [this.fluid, this.solid, this.coupling]) part.use(mesh);
  }

  /** The solid's displacement at the vector last loaded. */
  displacement(): Float64Array {
    const { mesh, rate, motion } = this.slab;
    const { points, sideOfPoint } = mesh;
    const [out, x] = [motion.slice(), this.inputs.unknown];
    for (let point = 0; point < points; point++) {
      if (sideOfPoint[point] === SOLID) for (let i = point; i < out.length; i += points) out[i] += x[i] / rate;
    }
    return out;
  }

  load(x: Float64Array): void {
    this.inputs.unknown = x;
  }

  residual(x: Float64Array, out: Float64Array): void {
    this.load(x);
    this.interfaceResidual(out);
    this.solid.addResidual(this.inputs, out);
    if (!this.dry) this.fluid.addResidual(this.inputs, out);
  }

  /** The coupling's share of the residual. Its rows at solid points are minus the fluid's force. */
  interfaceResidual(out: Float64Array): void {
    out.fill(0);
    if (!this.dry) this.coupling.addResidual(this.inputs, out);
  }

  /** Lends out each patch's share of the Jacobian, at the vector last loaded and the given rate. */
  linearised(rate: number, use: (matrix: ElementMatrix) => void): void {
    this.useRate(rate);
    try {
      const parts = this.dry ? [this.solid] : [this.solid, this.fluid, this.coupling];
      const shares = parts.map((part) => part.linearise(this.inputs));
      use((patch, out) => {
        out.fill(0);
        for (const addShare of shares) addShare(patch, out);
      });
    } finally {
      this.useRate(this.slab.rate);
    }
  }

  private useRate(rate: number): void {
    for (const parameters of this.parameters) parameters.rate = rate;
  }
}
