export interface Difference {
  /** Both relative to the value. */
  size: number;
  allowed: number;
  where: string;
}

/** What checking a site, or a part of it, has found. */
export class Findings {
  readonly problems: string[] = [];
  /** What could not be checked, and so neither holds nor fails. */
  readonly unchecked: string[] = [];
  /** How many numbers were compared. */
  count = 0;
  /** The difference that took the largest share of its allowance. */
  largest: Difference | undefined;

  /** Whether a difference is within its allowance. Both are absolute, and `scale` is what they are reported against. */
  weigh(difference: number, allowed: number, scale: number, where: () => string): boolean {
    this.count++;
    if (!(difference <= allowed)) return false;
    if (difference > 0 && this.isLarger(difference / allowed))
      this.largest = { size: difference / scale, allowed: allowed / scale, where: where() };
    return true;
  }

  add({ problems, unchecked, count, largest }: Findings): this {
    this.problems.push(...problems);
    this.unchecked.push(...unchecked);
    this.count += count;
    if (largest && this.isLarger(largest.size / largest.allowed)) this.largest = largest;
    return this;
  }

  private isLarger(share: number): boolean {
    return !this.largest || share > this.largest.size / this.largest.allowed;
  }
}

export const brief = (ratio: number): string => (ratio === 0 ? '0' : ratio.toExponential(1).replace('.0e', 'e'));

/** How a difference that is too large is told. */
export function mismatch(then: unknown, now: unknown, allowed?: number): string {
  const shown = (value: unknown): string =>
    typeof value === 'number' ? String(Number(value.toPrecision(9))) : String(value || 'empty');
  const size = Math.abs(Number(then) / Number(now) - 1);
  const limit = allowed && Number.isFinite(size) ? ` (${brief(size)} off, ${brief(allowed)} allowed)` : '';
  return `was published as ${shown(then)}, but is now ${shown(now)}${limit}`;
}
