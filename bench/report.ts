import { existsSync, readFileSync, writeFileSync } from 'node:fs';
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

/** The ticks that a virtual machine's processors worked, and that its host kept from them. Only Linux tells. */
function ticks(): [worked: number, stolen: number] {
  if (!existsSync('/proc/stat')) return [0, 0];
  const [user, nice, system, , , , , stolen] = readFileSync('/proc/stat', 'utf8').split(/\s+/).slice(1, 9).map(Number);
  return [user + nice + system, stolen];
}

/** Call it before measuring, and its result afterwards. */
export function watchConditions(rounds: number): () => string {
  const before = ticks();
  return () => {
    const [worked, stolen] = ticks().map((count, i) => count - before[i]);
    const host = stolen > 0 ? ` Time lost to the host: ${whole((100 * stolen) / (worked + stolen))} %.` : '';
    return `${cpus()[0].model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}, ${rounds} rounds.${host}`;
  };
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
