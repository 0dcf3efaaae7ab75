// What the module exports. ../kernels.ts declares the same functions for TypeScript.
export { combine, interpolateCells, invertCells, multiplyCells, scatter } from './cells';
