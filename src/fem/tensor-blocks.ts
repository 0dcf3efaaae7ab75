import { isZero, multiply, sum, variable, type Expression } from '../formulas/expression.js';
import { translate } from '../formulas/webassembly.js';
import { call, f64x2, i32, VECTOR_BYTES, type Code } from '../wasm/code.js';
import type { WasmModule } from '../wasm/module.js';
import type { Basis, TensorBasis } from './basis.js';
import { integration } from './contraction.js';
import type { TensorRule } from './quadrature.js';

/** Part of a local matrix: the address of its first entry, and the length of the whole matrix's rows. */
interface Place {
  corner: number;
  size: number;
}

/**
 * The blocks Σ over points of Bᵀ D B in a tensor cell's matrix. The two lanes are two columns, and each column of D B is
 * tested as a cell's flux would be.
 */
export class TensorBlocks {
  private readonly points: number;
  private readonly fluxes: number;
  private readonly trialTables = new Map<Basis, number>();

  /** `rowOf` gives the address at which an entry of D has a vector for each point. */
  constructor(
    private readonly module: WasmModule,
    private readonly rule: TensorRule,
    private readonly rowOf: (entry: Expression) => number,
  ) {
    this.points = rule.weights.length;
    this.fluxes = module.reserve(this.points * (rule.dimension + 1));
  }

  /** `tangent` is D, by entry of the test function's jet and of the trial function's. */
  fill(test: TensorBasis, trial: Basis, tangent: Expression[][], { corner, size }: Place): Code {
    const { module, rule, points, fluxes } = this;
    const lastUsed = tangent.findLastIndex((row) => !row.every(isZero));
    if (lastUsed < 0) return [];
    const rows = lastUsed === 0 ? tangent.slice(0, 1) : tangent;
    const routine = module.routine(0);
    const byPoint = VECTOR_BYTES * (rule.dimension + 1);
    const pairs = routine.loop(Math.ceil(trial.size / 2), [0, 16], [this.trialTable(trial), byPoint * points]);
    const overPoints = routine.loop(points, [0, VECTOR_BYTES], [pairs.at[1], byPoint]);
    const [point, jets] = overPoints.at;

    const loads = new Map<string, Code>();
    const loaded = (name: string, code: Code): Expression => (loads.set(name, code), variable(name));
    const term = (entry: Expression, a: number, b: number): Expression =>
      isZero(entry)
        ? entry
        : multiply(
            loaded(`D ${a} ${b}`, f64x2.loadSplat(point, this.rowOf(entry))),
            loaded(`B ${b}`, f64x2.load(jets, VECTOR_BYTES * b)),
          );
    const responses = rows.map((row, a) => sum(row.map((entry, b) => term(entry, a, b))));
    const respond = translate(responses, {
      module,
      routine,
      depth: 0,
      read: (name) => ({ code: loads.get(name)!, depth: 0 }),
      write: (value, a) => f64x2.store(point, fluxes + VECTOR_BYTES * points * a, value),
    });

    const tested = module.reserve(test.size);
    const overlaps = i32.equal(pairs.at[0], 8 * (trial.size - 1));
    const column = i32.subtract(pairs.at[0], i32.multiply(overlaps, 8));
    const overRows = routine.loop(test.size, [0, VECTOR_BYTES], [column, 8 * size]);
    routine.body = pairs.around(
      overPoints.around(respond),
      module.callInto(integration({ basis: test, rule, jet: rows.length }), fluxes, tested),
      overRows.around(f64x2.store(overRows.at[1], corner, f64x2.load(overRows.at[0], tested))),
    );
    return call(routine);
  }

  /** The basis's jets by pair of functions, point and entry. The last pair of an odd number overlaps the one before. */
  private trialTable(basis: Basis): number {
    if (this.trialTables.has(basis)) return this.trialTables.get(basis)!;
    const { dimension, points } = this.rule;
    const [{ size }, entries] = [basis, dimension + 1];
    const jets = new Float64Array(entries * size);
    const table = new Float64Array(2 * Math.ceil(size / 2) * this.points * entries);
    for (let q = 0; q < this.points; q++) {
      basis.evaluate(points.subarray(q * dimension, (q + 1) * dimension), jets);
      for (let pair = 0; 2 * pair < size; pair++) {
        for (let entry = 0, to = 2 * entries * (pair * this.points + q); entry < entries; entry++, to += 2) {
          const from = entry * size + Math.min(2 * pair, size - 2);
          table[to] = jets[from];
          table[to + 1] = jets[from + 1];
        }
      }
    }
    return this.trialTables.set(basis, this.module.table(table)).get(basis)!;
  }
}
