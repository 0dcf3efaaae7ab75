import { InputError, cases, measure } from 'plummet';
import { describe, expect, test } from 'vitest';
import { plummet } from '../kernel/fixtures.js';
import { exact, exactGap, expectNear, film, measureText, objects, radius, save, setup, table } from './support.js';

const rows = film(exactGap, { rate: 100, to: 0.9 }).map(([time, gap]) => [time, Number(gap.toFixed(7))]);
const each = (change) => rows.map(([time, gap], frame) => change(time, gap, frame));
const clean = table('time,gap', rows);
const { quantities } = await measureText(clean);

const inMillimetres = each((time, gap) => [time, 1000 * gap]);
const centres = each((time, gap) => [time, gap + radius]);
const commas = (text) => text.replaceAll('.', ',');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const pixels = table(
  'frame,x [px],y [px]',
  each((_, gap, frame) => [frame, 512, 1400 - 8890 * gap]),
);
const withLine = (line, text, lines = clean) =>
  lines
    .split('\n')
    .with(line - 1, text)
    .join('\n');

test('the clean file gives the exact quantities', () => expectNear(quantities, exact, 3e-3));

describe('a file gives the clean result', () => {
  // prettier-ignore
  const spellings = {
    'with a byte-order mark and CRLF': `\ufeff${clean.replaceAll('\n', '\r\n')}\r\n\r\n`,
    'as Unicode text from a spreadsheet': utf16(table('time\tgap', rows, '\t')),
    'in big-endian UTF-16': utf16(clean).swap16(),
    'in a code page, in German': Buffer.from(commas(table('Zeit [s];Höhe [mm]', inMillimetres, ';')), 'latin1'),
    'with decimal commas in quotes': table('"time","gap"', rows.map((row) => row.map((x) => `"${commas(`${x}`)}"`))),
    'with decimal commas between blanks': commas(table('', rows, ' ')),
    'with thousands marked': table('time;gap [µm]', each((t, gap) => [commas(`${t}`), (1e6 * gap).toLocaleString('de')]), ';'),
    'with titles, remarks and empty rows': `Drop "7\nfps,100\nROI,640,480\n\n${withLine(9, `,\n# note\n${rows[7]}`)}\nEnd`,
    'in capitals, padded, with a trailing separator': table(' TIME , GAP ,', rows.map((row) => [...row, '']), ' , '),
    'with units in the header': table('Time (ms),gap_mm', each((time, gap) => [1000 * time, 1000 * gap])),
    'with a row of units': table('t,h\ns,cm', each((time, gap) => [time, 100 * gap])),
    'with a d that is no diameter': table('t [s],distance d', rows),
    'in diameters': table('t/s,h/D', each((time, gap) => [time, gap / (2 * radius)])),
    'aligned, with blanks in its headings': table('time [s]   centre height [m]', centres, '    '),
    'with a commented header, in exponents': table('# time gap', rows.map((row) => row.map((x) => x.toExponential())), '\t'),
    'with other columns, in another order': table('mass A\nx,y,vy,t,note', each((time, gap) => [0, gap, -1, time, 'ok'])),
    'with the latest row first': table('time,gap', rows.toReversed()),
    'without a header': table('', rows, ', '),
    'without a header, the time second': table('', each((time, gap) => [gap, time])),
    'without a header, in millimetres': table('', inMillimetres, ' '),
    "without a header, of the centre's height": table('', centres),
    'with a centerY that is the gap': table('time\tcenterY', rows, '\t'),
    "with a centerY that is the centre's height": table('time\tcenterY', centres, '\t'),
  };
  test.each(Object.entries(spellings))('%s', async (_, content) => {
    expectNear((await measureText(content)).quantities, quantities, 1e-6);
  });

  test('in frames and downward pixels, once they are explained', async () => {
    const measured = await measureText(pixels, { frameRate: 100, heightUnit: -1 / 8890, floor: 1400 });
    expectNear(measured.quantities, quantities, 1e-6);
  });

  test('as rows in memory', async () => expectNear((await measure(objects(rows), setup)).quantities, quantities, 1e-6));
});

test('missing values and a stray point are left out, and named', async () => {
  const measured = await measureText(withLine(20, '0.18,#N/A', withLine(40, '0.38,0.01')));
  expectNear(measured.quantities, quantities, 1e-4);
  expect(measured.notes.join()).toMatch(/line 20, without.*line 40, far off/);
  expect(String(measured)).toContain('line 40');
});

describe('an ambiguous file is refused with the cause, and read with the option', () => {
  const midFall = rows.slice(20, 56);
  // prettier-ignore
  const doubts = [
    ['unlabelled milliseconds', table('time,gap', each((t, gap) => [1000 * t, gap])), /--time-unit/, { timeUnit: 'ms' }],
    ['frames', table('frame,gap', each((_, gap, frame) => [frame, gap])), /count frames/, { frameRate: 100 }],
    ['part of a fall without a unit', table('', inMillimetres.slice(30)), /--height-unit/, { heightUnit: 'mm' }],
    ['two heights', table('t,y,z', each((t, gap) => [t, t / 100, gap])), /"y".*"z"/, { heightColumn: 'Z' }],
    ['three nameless columns', table('', each((t, gap) => [t, 0, gap])), /which column/, { timeColumn: 1, heightColumn: 3 }],
    ['neither release nor landing', table('t,y', midFall), /gap or the centre/, { heightIs: 'gap' }],
    ['a heading that the data contradict', table('time,gap', centres), /suggests the gap/, { heightIs: 'centre' }],
    ['another origin', table('t,y', each((t, gap) => [t, gap - 0.1])), /--floor/, { floor: -0.1 }],
    ['commas that may mark thousands', table('t [s];gap [mm]', midFall.map(([t, gap]) => [1 + t, 1000 * gap].map((x) => commas(x.toFixed(3)))), ';'), /--decimal/, { decimal: 'comma' }],
  ];
  test.each(doubts)('%s', async (_, content, cause, options) => {
    await expect(measureText(content)).rejects.toThrow(cause);
    expectNear((await measureText(content, options)).quantities, quantities, { vStar: 1e-3 });
  });
});

// prettier-ignore
test.each([
  ['an empty file', '', /empty/],
  ['a header alone', 'time,gap\n', /No row has both/],
  ['one row', table('time,gap', rows.slice(0, 1)), /needs 2 rows/],
  ['a broken workbook', Buffer.from('PK\x03\x04\0\0'), /workbook/],
  ['a word among the numbers', withLine(2, 'about 0,0.146'), /Line 2 has "about 0"/],
  ['units in the cells', table('t,x,y', each((t, gap) => [`${t} s`, 0, gap])), /Line 2 has "0 s"/],
  ['bare decimal commas', commas(clean), /Line 2 has 3 values.*semicolons/],
  ['a hole in an aligned table', withLine(5, '0.03 0.14', table('t x y', each((t, gap) => [t, 0, gap]), ' ')), /Line 5/],
  ['two falls', `${clean}\n${clean}`, /goes back.*line 93/],
  ['another object for a while', table('t,gap', film((t) => exactGap(t) / (t > 0.2 && t < 0.21 ? 2 : 1))), /jumps by/],
  ['pixels', pixels, /do not show a fall/],
  ['a velocity', table('time,velocity', rows), /which column holds the ball's height/],
  ['a wrong unit', table('time,gap [m]', inMillimetres), /Check the units/],
  ['a unit that is too small', table('time [s],gap [mm]', rows), /span only/],
  ['too many bytes', Buffer.alloc(20 * 2 ** 20 + 1, '1'), /limit of 20 MB/],
  ['too many lines', '0,0\n'.repeat(250_001), /limit of 250000 lines/],
])('%s is refused', async (_, content, cause) => {
  const error = await measureText(content).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(cause);
});

test('a wrong case or option is refused, and a doubtful case is remarked on', async () => {
  await expect(measureText(clean, {}, cases.stationary)).rejects.toThrow(/kind fall/);
  await expect(measureText(clean, { timeUnits: 's' })).rejects.toThrow(/did you mean timeUnit/);
  await expect(measureText(clean, { timeUnit: 's', frameRate: 9 })).rejects.toThrow(/not both/);
  const { notes } = await measureText(clean, {}, setup.with({ release: { gap: 0.12 } }));
  expect(notes.join()).toMatch(/starts at a gap of 0.1461 m/);
});

test('the command prints the quantities, and exits with 2 where a flag is needed', async () => {
  const command = ['measure', save(pixels), '--case', 'rubber22', '--json'];
  const flags = ['--frame-rate', '100', '--height-unit', `${-1 / 8890}`, '--floor', '1400'];
  const [refused, read] = await Promise.all([plummet(command), plummet([...command, ...flags])]);
  expect(refused).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('--height-unit') });
  expectNear(JSON.parse(read.stdout).quantities, quantities, 1e-6);
});
