// The entry point `plummet/fem`: steady problems about an axis, from a mesh and a weak form.
export { form, type Form } from '../formulas/form.js';
export { mesh, space, type Mesh, type MeshOptions, type Space, type SpaceOptions, type Tube } from './mesh.js';
export type { Solution } from './solution.js';
export { solve, type Problem } from './solve.js';
