import { packagePath } from '#kernel/package.js';
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { runOurs, runPeer } from '../processes.js';
import { median, megabytes, ratioWithSpread, rounded, table, whole } from '../report.js';
import { aleJacobian, encode } from './jacobian.js';
import type { LuRequest, LuResult } from './measure.js';

const path = packagePath('.cache', 'bench', 'jacobian.bin');

/** Stores a Jacobian for the programs to read, and returns its number of unknowns. */
function store(degree: number, unknowns: number): number {
  const jacobian = aleJacobian(degree, unknowns);
  writeFileSync(path, encode(jacobian));
  return jacobian.pattern.unknowns;
}

const ours = (kernels: LuRequest['kernels'], repeats: number): LuResult =>
  runOurs('lu/measure.js', { path, kernels, repeats });
const typical = (results: LuResult[], key: keyof LuResult): number => median(results.map((result) => result[key]));
const all = (results: LuResult[], key: keyof LuResult): number[] => results.map((result) => result[key]);
const milliseconds = (results: LuResult[], key: keyof LuResult): string => rounded(1000 * typical(results, key), 3);

export function compareWithPlainLoops(rounds: number): string {
  const unknowns = store(5, 100_000);
  const labels = { plain: 'plain JavaScript, double', double: 'WebAssembly, double', single: 'WebAssembly, single' };
  const kinds = ['plain', 'double', 'single'] as const;
  const byRound = Array.from({ length: rounds }, () => kinds.map((kind) => ours(kind, 2)));
  const series = kinds.map((_, k) => byRound.map((round) => round[k]));
  const rows = series.map((results, k) => ({
    kernels: labels[kinds[k]],
    'factor [ms]': milliseconds(results, 'factorSeconds'),
    'GFlop/s': rounded(typical(results, 'flops') / typical(results, 'factorSeconds') / 1e9),
    'times as fast': k === 0 ? '' : ratioWithSpread(all(series[0], 'factorSeconds'), all(results, 'factorSeconds')),
    residual: typical(results, 'residual').toExponential(0),
  }));
  return `${table(rows)}\n\nDegree 5, ${whole(unknowns)} unknowns.`;
}

interface Contest {
  degree: number;
  unknowns: number;
  plummet: LuResult[];
  umfpack: LuResult[];
}

export function compareWithUmfpack(rounds: number): string {
  const contests = [2, 5].map((degree) => [10_000, 20_000, 200_000].map((size) => contest(degree, size, rounds)));
  const rows = contests.flat().map(({ degree, unknowns, plummet, umfpack }) => {
    const both = (show: (results: LuResult[]) => string): string => `${show(plummet)} / ${show(umfpack)}`;
    return {
      degree: String(degree),
      unknowns: whole(unknowns),
      'factor + solve [ms]': both((results) => milliseconds(results, 'seconds')),
      'times as fast': ratioWithSpread(all(umfpack, 'seconds'), all(plummet, 'seconds')),
      'analysis [ms]': both((results) => milliseconds(results, 'analysisSeconds')),
      'memory [MB]': both((results) => megabytes(typical(results, 'factorBytes'))),
      residual: both((results) => typical(results, 'residual').toExponential(0)),
    };
  });
  const scaling = contests.map(([, small, large]) => {
    const growth = (key: keyof LuResult): number => typical(large.plummet, key) / typical(small.plummet, key);
    return {
      degree: String(small.degree),
      unknowns: `× ${rounded(large.unknowns / small.unknowns, 3)}`,
      'factor + solve': `× ${rounded(growth('seconds'), 3)}`,
      memory: `× ${rounded(growth('factorBytes'), 3)}`,
    };
  });
  return `${table(rows)}\n\nPlummet's growth from the second size to the third:\n\n${table(scaling)}`;
}

function contest(degree: number, size: number, rounds: number): Contest {
  const result: Contest = { degree, unknowns: store(degree, size), plummet: [], umfpack: [] };
  for (let round = 0; round < rounds; round++) {
    const large = size > 50_000;
    result.plummet.push(ours('double', large ? 2 : 8));
    result.umfpack.push(runPeer('umfpack.py', { path, repeats: large ? 1 : 2 }, availableParallelism()));
  }
  return result;
}
