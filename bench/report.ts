import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const rounded = (value: number, digits = 2): string =>
  Number(value.toPrecision(digits)).toLocaleString('en', { maximumFractionDigits: 6 });
export const whole = (count: number): string => Math.round(count).toLocaleString('en');
export const megabytes = (bytes: number): string => whole(bytes / 2 ** 20);

/** The median and the range of the ratios of two series, taken round by round. */
export function ratioWithSpread(numerators: number[], denominators: number[] = []): string {
  const ratios = numerators.map((value, round) => value / (denominators[round] ?? 1));
  const spread = ratios.length > 1 ? ` (${rounded(Math.min(...ratios))}–${rounded(Math.max(...ratios))})` : '';
  return `**${rounded(median(ratios))}**${spread}`;
}

/** A Markdown table, aligned so that it also reads in a terminal. Rows have the same keys, which head the columns. */
export function table(rows: Record<string, string>[]): string {
  const heads = Object.keys(rows[0]);
  const widths = heads.map((head) => Math.max(3, head.length, ...rows.map((row) => row[head].length)));
  const lines = [heads, widths.map((width) => '-'.repeat(width)), ...rows.map((row) => heads.map((head) => row[head]))];
  return lines.map((cells) => `| ${cells.map((cell, k) => cell.padEnd(widths[k])).join(' | ')} |`).join('\n');
}

export function conditions(rounds: number): string {
  const machine = cpus()[0].model.trim();
  return `Processor: ${machine}. Cores: ${availableParallelism()}. Node: ${process.versions.node}. Rounds: ${rounds}.`;
}

/** Replaces what stands between <!-- name --> and <!-- /name -->, if the page has that. */
export function replaceSection(path: string, name: string, text: string): void {
  const page = readFileSync(path, 'utf8');
  const section = new RegExp(`(?<=<!-- ${name} -->).*(?=<!-- /${name} -->)`, 's');
  writeFileSync(
    path,
    page.replace(section, () => `\n\n${text}\n\n`),
  );
}
