/** A number to so many significant digits, with a true minus sign, in scientific notation if very large or small. */
export function significant(value: number, digits: number): string {
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 1e-3 && size < 10 ** digits);
  return withMinusSigns(plain ? value.toPrecision(digits) : value.toExponential(digits - 1));
}

/** A value to the place of its uncertainty's second digit, with that uncertainty. */
export function withUncertainty(value: number, uncertainty: number): string {
  if (!Number.isFinite(uncertainty)) return `${significant(value, 3)} ± ∞`;
  const place = (size: number): number => Math.floor(Math.log10(Math.abs(size)));
  const digits = Math.min(7, Math.max(2, place(value) - place(uncertainty) + 2 || 2));
  const margin =
    uncertainty >= 1e-6 && uncertainty < 1e6 ? String(Number(uncertainty.toPrecision(2))) : significant(uncertainty, 2);
  return `${significant(value, digits)} ± ${margin}`;
}

/** A signed relative difference: per cent down to 0.01 %, a plain ratio below that. */
export function signedDifference(ratio: number): string {
  if (ratio === 0) return '0';
  return (ratio > 0 ? '+' : '−') + differenceSize(ratio);
}

export function differenceSize(ratio: number): string {
  const size = Math.abs(ratio);
  if (size < 1e-4) return withMinusSigns(size.toExponential(1));
  return `${size < 0.995 ? (100 * size).toPrecision(2) : Math.round(100 * size)}\u00a0%`;
}

function withMinusSigns(text: string): string {
  return text.replaceAll('-', '−').replace('e+', 'e');
}
