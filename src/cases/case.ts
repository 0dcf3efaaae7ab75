/** What is simulated: plain JSON in SI units. */
export type Case = StationaryCase | MovingCase | FallCase;

export interface Tank {
  radius: number;
  height: number;
  /** The fluid slips along it, which is the default, or sticks to it; or there is none, and the surface is free. */
  lid?: 'slip' | 'wall' | 'surface';
}

export interface Fluid {
  density: number;
  /** Dynamic viscosity. */
  viscosity: number;
  /** Of a free surface. */
  surfaceTension?: number;
}

/** The user's own physics, as formulas. */
export interface Laws {
  /** In Pa·s, from `shearRate` and `viscosity`, the fluid's own. */
  viscosity?: string;
  /** A further upward force on a falling ball in N, from `time`, `gap` and `velocity`. */
  force?: string;
  /** The floor's upward force in N, from `gap`, `indentation` and `velocity`. */
  contact?: string;
  /** Named numbers for these. */
  constants?: Record<string, number>;
}

export interface Solid {
  youngsModulus: number;
  poissonRatio: number;
}

export interface Ball extends Solid {
  radius: number;
  density: number;
  /** Height of the surface's asperities. */
  roughness: number;
  /** Coefficient of restitution without fluid. */
  restitution: number;
  /** Of a falling ball: from its centre, at release. */
  centreOfMass?: [number, number, number];
}

export interface Release {
  /** Distance from the floor to the underside of the ball. */
  gap: number;
  offset: [number, number];
  velocity: [number, number, number];
  spin: [number, number, number];
}

interface Apparatus {
  name?: string;
  tank: Tank;
  fluid: Fluid;
  ball: Ball;
  /** Positive; it points down. */
  gravity: number;
  laws?: Laws;
}

/** A fixed ball in steady pipe flow. */
export interface StationaryCase extends Apparatus {
  kind: 'stationary';
  centre: number;
  /** Peak of the parabolic inflow at the top, positive downward. */
  inflowSpeed: number;
}

/** A ball driven along the axis: height = centre + amplitude · cos(2πt/period). */
export interface MovingCase extends Apparatus {
  kind: 'moving';
  centre: number;
  amplitude: number;
  period: number;
  duration: number;
}

/** A ball released in fluid at rest. */
export interface FallCase extends Apparatus {
  kind: 'fall';
  release: Release;
  /** Rigid if left out. */
  floor?: Solid;
}
