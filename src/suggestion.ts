import { closest, distance } from 'fastest-levenshtein';

/** The rest of a sentence about a name that is not among the known ones. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'there are none.';
  const lastPart = (key: string): string => key.toLowerCase().split('.').at(-1)!;
  const nearest = closest(name.slice(0, 100), known);
  const guess =
    distance(name.slice(0, 100).toLowerCase(), nearest.toLowerCase()) <= Math.min(3, name.length / 2)
      ? nearest
      : known.find((key) => lastPart(name).length > 2 && lastPart(key).includes(lastPart(name)));
  return guess ? `did you mean ${guess}?` : `choose from ${known.join(', ')}.`;
}
