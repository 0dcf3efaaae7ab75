/** A measured row. In a list, times increase strictly. */
export interface Point {
  time: number;
  height: number;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The lower of the two middle values, where there are two. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];
}

export function meanOf(points: readonly Point[]): Point {
  const mean = (key: keyof Point): number => sum(points.map((point) => point[key])) / points.length;
  return { time: mean('time'), height: mean('height') };
}

/** Consecutive groups of equal size, but for a shorter last one; at most `count` of them. */
export function batches<Item>(items: readonly Item[], count: number): Item[][] {
  const size = Math.ceil(items.length / count);
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

/** The indices of the first lowest and the first highest point. */
export function extremesOf(points: readonly Point[]): { low: number; high: number } {
  const extremes = { low: 0, high: 0 };
  points.forEach(({ height }, index) => {
    if (height < points[extremes.low].height) extremes.low = index;
    if (height > points[extremes.high].height) extremes.high = index;
  });
  return extremes;
}

export function inner(a: readonly number[], b: readonly number[]): number {
  return a.reduce((total, value, index) => total + value * b[index], 0);
}
