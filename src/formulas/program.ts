import { arithmetic, subexpressions, type Expression, type HostFunction } from './expression.js';

/** One value of a program: a node, with the places of its operands. */
export interface Instruction {
  node: Expression;
  operands: number[];
}

/** Expressions as a straight line of instructions, in which equal subexpressions stand once. */
export interface Program {
  instructions: Instruction[];
  /** The instruction that gives each result. */
  results: number[];
}

export function programOf(results: readonly Expression[]): Program {
  const instructions: Instruction[] = [];
  const placeOfNode = new Map<Expression, number>();
  const placeOfKey = new Map<string, number>();
  const callees: HostFunction[] = [];
  for (const node of subexpressions(results)) {
    const operands = node.operands.map((operand) => placeOfNode.get(operand)!);
    if ((node.kind === 'add' || node.kind === 'multiply') && operands[0] > operands[1]) operands.reverse();
    if (node.kind === 'call' && !callees.includes(node.callee)) callees.push(node.callee);
    const detail =
      node.kind === 'constant'
        ? node.value
        : node.kind === 'variable'
          ? node.name
          : 'callee' in node
            ? callees.indexOf(node.callee)
            : '';
    const key = `${node.kind} ${detail} ${operands.join()}`;
    if (!placeOfKey.has(key)) placeOfKey.set(key, instructions.push({ node, operands }) - 1);
    placeOfNode.set(node, placeOfKey.get(key)!);
  }
  return { instructions, results: results.map((result) => placeOfNode.get(result)!) };
}

/** Runs a program once. For many points at a time there is webassembly.ts. */
export function evaluate({ instructions, results }: Program, valueOf: (name: string) => number): number[] {
  const values: number[] = [];
  for (const { node, operands } of instructions) {
    if (node.kind === 'constant') values.push(node.value);
    else if (node.kind === 'variable') values.push(valueOf(node.name));
    else {
      const compute: HostFunction = node.kind === 'call' ? node.callee : arithmetic[node.kind];
      values.push(compute(...operands.map((place) => values[place])));
    }
  }
  return results.map((place) => values[place]);
}
