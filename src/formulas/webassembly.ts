// Translates expressions to WebAssembly that computes two lanes at a time.
import { call, f64x2, type Code } from '../wasm/code.js';
import { WasmModule } from '../wasm/module.js';
import type { Routine } from '../wasm/routine.js';
import { arithmetic, type Expression, type HostFunction } from './expression.js';
import { programOf, type Instruction } from './program.js';

/** How a variable is read, and in how many nested loops its value changes. */
export interface Source {
  code: Code;
  depth: number;
}

export interface Surroundings {
  module: WasmModule;
  routine: Routine;
  /** The number of loops round the results. */
  depth: number;
  read(variable: string): Source;
  write(value: Code, result: number): Code;
}

const native = ['abs', 'negate', 'sqrt', 'add', 'subtract', 'multiply', 'min', 'max'] as const;
const inline = new Set<string>([...native, 'reciprocal', 'less', 'select']);

/** The code for each depth, from outside the loops inward. Every value is computed as far out as it can be. */
export function translate(expressions: readonly Expression[], surroundings: Surroundings): Code[] {
  const { module, routine, depth, read, write } = surroundings;
  const { instructions, results } = programOf(expressions);
  const sources = instructions.map(({ node }) => (node.kind === 'variable' ? read(node.name) : undefined));
  const [uses, depths] = [0, 1].map(() => new Int32Array(instructions.length));
  instructions.forEach(({ node, operands }, place) => {
    depths[place] = sources[place]?.depth ?? 0;
    for (const operand of operands) {
      // A call reads its operands once for each lane.
      uses[operand] += inline.has(node.kind) ? 1 : 2;
      depths[place] = Math.max(depths[place], depths[operand]);
    }
  });
  for (const place of results) uses[place]++;

  const sections = Array.from({ length: depth + 1 }, (): Code[] => []);
  const kept: (Code | undefined)[] = instructions.map(() => undefined);
  const isUsedOnlyAt = (place: number, at: number): boolean => uses[place] === 1 && depths[place] === at;
  const valueOf = (place: number, at: number): Code => {
    const { node } = instructions[place];
    if (node.kind === 'constant') return module.constant(node.value);
    if (kept[place]) return kept[place];
    const code = sources[place]?.code ?? fused(place) ?? compute(instructions[place], operandsOf(place), module);
    if (isUsedOnlyAt(place, at)) return code;
    const local = routine.local('v128');
    sections[depths[place]].push(local.set(code));
    return (kept[place] = local.get);
  };
  const operandsOf = (place: number): Code[] =>
    instructions[place].operands.map((operand) => valueOf(operand, depths[place]));
  const fused = (place: number): Code | undefined => {
    const { node, operands } = instructions[place];
    if ((node.kind !== 'add' && node.kind !== 'subtract') || !WasmModule.fuses) return undefined;
    const isProduct = (i: number): boolean =>
      instructions[operands[i]].node.kind === 'multiply' && isUsedOnlyAt(operands[i], depths[place]);
    const product = (node.kind === 'add' ? [1, 0] : [1]).find(isProduct);
    if (product === undefined) return undefined;
    const rest = valueOf(operands[1 - product], depths[place]);
    return f64x2[`${node.kind}Product`](...operandsOf(operands[product]), rest);
  };
  results.forEach((place, result) => {
    const value = valueOf(place, depth);
    sections[depth].push(write(value, result));
  });
  return sections;
}

function compute({ node }: Instruction, operands: Code[], module: WasmModule): Code {
  const [a, b, c] = operands;
  if (node.kind === 'reciprocal') return f64x2.divide(module.constant(1), a);
  if (node.kind === 'less') return f64x2.and(f64x2.less(a, b), module.constant(1));
  if (node.kind === 'select') return f64x2.bitSelect(b, c, f64x2.differ(a, module.constant(0)));
  if (inline.has(node.kind)) return f64x2[node.kind as (typeof native)[number]](...operands);

  const host: HostFunction = node.kind === 'call' ? node.callee : arithmetic[node.kind as 'exp'];
  const callee = module.import(host, operands.length);
  const onLane = (lane: number): Code => call(callee, ...operands.map((operand) => f64x2.lane(operand, lane)));
  return f64x2.ofLanes(onLane(0), onLane(1));
}
