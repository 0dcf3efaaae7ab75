import { quote } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import { option } from '../options.js';
import type { MeasureOptions } from '../types.js';
import { isClock } from './clock.js';
import type { Row } from './grid.js';
import { readHeading, type Heading } from './headings.js';
import type { Layout } from './layout.js';
import { isMissing } from './numbers.js';

type Wanted = 'timeColumn' | 'heightColumn';

export function nameOf({ headings }: Layout, at: number): string {
  return headings[at] ? `column ${at + 1} (${quote(headings[at])})` : `column ${at + 1}`;
}

export function listOf(layout: Layout, columns: number[]): string {
  const names = columns.slice(0, 12).map((at) => nameOf(layout, at));
  return names.join(', ') + (columns.length > names.length ? ', …' : '');
}

function roleOf(layout: Layout, at: number): Heading['role'] {
  return holdsClock(layout, at) ? 'time' : readHeading(layout.headings[at]).role;
}

export function holdsClock({ body, numeric }: Layout, at: number): boolean {
  const typical = body.slice((body.length - 1) >> 1).find(({ cells }) => !isMissing(cells[at]));
  return numeric.includes(at) && isClock(typical?.cells[at] ?? '');
}

/** The columns of the time and of the height. Without a time, each row is a frame. */
export function chooseColumns(layout: Layout, options: MeasureOptions): { time?: number; height: number } {
  const named = {
    time: findColumn(layout, 'timeColumn', options),
    height: findColumn(layout, 'heightColumn', options),
  };
  const used = layout.numeric.filter((at) => roleOf(layout, at) !== 'track');
  const spare = used.filter((at) => roleOf(layout, at) === undefined && at !== named.time && at !== named.height);
  if (named.time === undefined && named.height === undefined && spare.length === 2 && used.length === 2)
    return inOrder(layout, spare);

  const remaining = (wanted: Wanted, what: string): number => {
    if (spare.length === 1 && used.length <= 2) return spare.pop()!;
    throw new InputError(
      `It is unclear which column holds the ${what}. Set ${option(wanted)} to a heading or a position. ` +
        `There are numbers in ${listOf(layout, layout.numeric)}.`,
    );
  };
  const height = named.height ?? (used.length === 1 ? remaining('heightColumn', "ball's height") : undefined);
  if (height !== undefined && named.time === undefined && !spare.some((at) => increases(layout, at))) {
    if (options.frameRate) return { height };
    if (spare.length === 0)
      throw new InputError(`No column holds a time. If each row is one frame of a film, set ${option('frameRate')}.`);
  }
  const time = named.time ?? remaining('timeColumn', 'time');
  if (time === height) throw new InputError(`${nameOf(layout, time)} cannot be both the time and the height.`);
  return { time, height: height ?? remaining('heightColumn', "ball's height") };
}

export function findColumn(layout: Layout, wanted: Wanted, options: MeasureOptions): number | undefined {
  const given = options[wanted];
  return given === undefined ? byHeading(layout, wanted, options) : byOption(layout, wanted, given);
}

function byHeading(layout: Layout, wanted: Wanted, { frameRate }: MeasureOptions): number | undefined {
  const is = (roles: RegExp) => (at: number) => roles.test(roleOf(layout, at) ?? '');
  const [time, frame] = [is(/time/), is(/frame/)];
  const times = [(at: number) => time(at) && !holdsClock(layout, at), time];
  const preferences = {
    timeColumn: frameRate ? [frame, ...times] : [...times, frame],
    heightColumn: [is(/gap/), is(/centre|height/)],
  }[wanted];
  // A column that is named rightly but holds no numbers comes last, so that the message can show its cells.
  const matches = [layout.numeric, [...layout.headings.keys()]]
    .flatMap((columns) => preferences.map((fits) => columns.filter(fits)))
    .find((columns) => columns.length > 0);
  if (!matches) return undefined;
  // A tracker that films in a plane still writes a z, and beside its y the likes of "Ellipse y0".
  const varying = matches.filter((at) => varies(layout, at));
  const plain = varying.filter((at) => /^(position\W?_?)?[tyz](?![\p{L}\d_])/iu.test(layout.headings[at]));
  const single = [matches, varying, ...(varying.length > 1 && layout.aliases.length > 1 ? [plain] : [])].find(
    (columns) => columns.length === 1,
  );
  if (single) return single[0];
  throw new InputError(
    `More than one column could be the ${wanted.replace('Column', '')}: ${listOf(layout, matches)}. ` +
      `Choose with ${option(wanted)}.`,
  );
}

function byOption(layout: Layout, wanted: Wanted, given: string | number): number {
  const all = layout.headings.map((_, at) => at);
  const name = String(given).normalize('NFKC').trim().toLowerCase();
  const headed = (headings: string[]): number[][] => [
    all.filter((at) => headings[at]?.toLowerCase() === name),
    all.filter((at) => headings[at]?.toLowerCase().split(/[[(/]/)[0].trim() === name),
  ];
  const candidates =
    typeof given === 'number' ? [all.slice(given - 1, given)] : [layout.headings, ...layout.aliases].flatMap(headed);
  const match = candidates.find((columns) => columns.length === 1);
  if (match) return match[0];
  throw new InputError(`${option(wanted)} is ${quote(given)}, which does not name one of ${listOf(layout, all)}.`);
}

/** Of two nameless columns the time is the first, unless only the second increases throughout. */
function inOrder(layout: Layout, [first, second]: number[]): { time: number; height: number } {
  const swapped = increases(layout, second) && !increases(layout, first);
  return swapped ? { time: second, height: first } : { time: first, height: second };
}

function increases({ body }: Layout, at: number): boolean {
  const values = body.map(({ cells }) => parseFloat(cells[at]?.replace(',', '.'))).filter(Number.isFinite);
  return values.at(-1)! > values[0] && values.every((value, index) => index === 0 || value >= values[index - 1]);
}

function varies({ body }: Layout, at: number): boolean {
  const given = body.filter(({ cells }) => !isMissing(cells[at]));
  return given.some(({ cells }) => cells[at] !== given[0].cells[at]);
}

/** The rows of the chosen track, or of the only one. Spots that belong to no track are left out. */
export function chooseTrack(layout: Layout, { track }: MeasureOptions): { rows: Row[]; note?: string } {
  const at = layout.headings.findIndex((heading) => readHeading(heading).role === 'track');
  const tracks = new Map<string, Row[]>();
  const idOf = (text: string): string => text.toLowerCase().replace(/^(\d+)[.,]0*$/, '$1');
  for (const row of at < 0 ? [] : layout.body.filter(({ cells }) => !isMissing(cells[at]))) {
    const id = idOf(row.cells[at]);
    tracks
      .set(id, tracks.get(id) ?? [])
      .get(id)!
      .push(row);
  }
  // A column that differs in every row numbers the rows.
  if (tracks.size === 0 || tracks.size === layout.body.length) {
    if (track === undefined) return { rows: layout.body };
    throw new InputError(`${option('track')} needs a column with a heading such as track, TRACK_ID or particle.`);
  }
  const id = track === undefined && tracks.size === 1 ? [...tracks.keys()][0] : idOf(String(track));
  const rows = tracks.get(id);
  if (rows) return { rows, note: `Read the ${rows.length} rows of track ${quote(id)} in ${nameOf(layout, at)}.` };
  const longest = [...tracks].sort(([, a], [, b]) => b.length - a.length).slice(0, 12);
  throw new InputError(
    `${track === undefined ? `There are ${tracks.size} tracks` : `There is no track ${quote(track)}`} in ` +
      `${nameOf(layout, at)}. Set ${option('track')} to one of ` +
      `${longest.map(([name, { length }]) => `${quote(name)} (${length} rows)`).join(', ')}.`,
  );
}
