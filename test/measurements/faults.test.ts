// The records of real laboratories, each fault by its kind. The samples are computed at 1 Pa·s, and none is measured.
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { InputError, measure } from 'plummet';
import { describe, expect, test } from 'vitest';
import { ball, codesOf, exactGap, expectNear, film, marble, measureText, sample, table } from './support.js';

const rowsOf = (name) =>
  readFileSync(sample(name), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
const rows = rowsOf('clean.csv');
const each = (change) => rows.map(([time, gap], frame) => change(time, gap, frame));
const read = (content, options = {}) => measureText(content, options, ball);
const truth = { tStar: 2.8168, vStar: -0.03771 };

function expectClean({ quantities, warnings, trajectory }, count = rows.length) {
  expectNear(quantities, truth, { tStar: 3e-4, vStar: 3e-3 });
  expect([warnings, trajectory.numRows]).toEqual([[], count]);
}

test.each([
  ['clean.csv'],
  ['spots.csv'],
  ['clock.csv'],
  ['heights-only.csv', { frameRate: 30 }],
  ['clean.csv', { frameRate: 30 }],
  ['fall.xlsx'],
  ['fall.mat'],
  ['unpacked.mat'],
  ['hdf5.mat', { variable: 'runs{2}' }],
  ['workspace.mat', { variable: 'matrix' }],
  ['workspace.mat', { variable: 'spots' }],
  ['workspace.mat', { variable: 'raw' }],
  ['workspace.mat', { variable: 'runs(2)' }],
  ['workspace.mat', { variable: 'runs{2}.t, spots.gap' }],
  ['workspace.mat', { variable: 'track', frameRate: 30 }],
])('%s gives the true values, with %j', async (name, options) =>
  expectClean(await measure(sample(name), ball, options)),
);

describe('an option that the data contradict', () => {
  const milliseconds = each((time, gap) => [Math.round(1000 * time), gap]);
  test.each([
    [table('t,gap (mm)', rows), { frameRate: 240 }, /frameRate\) is 240, but column 1 .* does not count frames/],
    [table('t,gap (mm)', milliseconds), { frameRate: 30 }, /does not count frames/],
    [table('t (s),gap (mm)', rows), { timeUnit: 'min' }, /timeUnit\) set to min, .* gives a speed of/],
  ])('is refused: %#', (content, options, cause) => expect(read(content, options)).rejects.toThrow(cause));

  test('is followed with a warning where it may be right', async () => {
    const mislabelled = await read(table('t (s),gap (cm)', rows), { heightUnit: 'mm' });
    expectNear(mislabelled.quantities, truth, 3e-3);
    expect(codesOf(mislabelled)).toEqual(['overridden-height-unit']);
    expect(codesOf(await read(table('t,gap (mm)', rows), { timeUnit: 'min' }))).toEqual(['unlikely-speed']);
  });

  test('a frame rate goes with the frames, where a slow-motion film has a time too', async () => {
    const both = table(
      't (s),frame,gap (mm)',
      each((time, gap, frame) => [8 * time, frame, gap]),
    );
    expectClean(await read(both, { frameRate: 30 }));
  });
});

describe('a lost ball', () => {
  test('at the end leaves no v*', async () => {
    const { quantities, notes } = await measure(sample('lost-as-zero.txt'), ball);
    expect(Object.keys(quantities)).toEqual(['t0']);
    expect(notes.join()).toContain('Left out 12 lines where 0 marks a lost ball');
  });

  test('leaves out just its rows, whatever the mark, the place and the noise', async () => {
    const marks = fc.constantFrom(0, -1, 999, -9999, 212.5, 'held');
    const [place, length] = [
      fc.integer({ min: 3, max: 84 }),
      fc.oneof(fc.integer({ min: 2, max: 20 }), fc.constant(90)),
    ];
    const property = fc.asyncProperty(marks, place, length, fc.boolean(), async (mark, first, count, noisy) => {
      const source = noisy ? rowsOf('noisy-creep.csv') : rows;
      const isLost = (row) => row >= first && row < first + count;
      const lost = source.map(([time, gap], row) => [
        time,
        !isLost(row) ? gap : mark === 'held' ? source[first - 1][1] : mark,
      ]);
      fc.pre(count < 90 || first > 12);
      const { trajectory } = await read(table('time (s),gap (mm)', lost));
      expect([...trajectory.getChild('time')]).toEqual(source.filter((_, row) => !isLost(row)).map(([time]) => time));
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('may have its mark at the start, and in the time too', async () => {
    const lost = [[-0.1, 0], [-0.05, 0], ...rows.slice(0, 30), [0, 0], [0, 0], ...rows.slice(32)];
    expectClean(await read(table('time (s),gap (mm)', lost)), 88);
  });

  test('is not a ball that rests, in the hand or on the floor', async () => {
    const resting = film((time) => (time < 0.62 ? exactGap(time) : 0), { rate: 200, from: -0.3, pixel: 1e-4 });
    const landed = film((time) => Math.max(0, 0.1461203 - 0.3 * Math.max(time, 0)), { rate: 30, from: -0.3 });
    for (const record of [resting, landed])
      expect((await measureText(table('t,gap', record))).notes.join()).not.toContain('Left out');
  });
});

test('a ball that enters at speed is seen to, unless the case says so', async () => {
  const file = sample('enters-at-speed.csv');
  expect(codesOf(await measure(file, marble))).toEqual(['entry-speed']);
  expect(codesOf(await measure(file, marble.with({ release: { velocity: [0, 0, -1.2] } })))).toEqual([]);
});

describe('tracks', () => {
  const header = [
    'LABEL,TRACK_ID,QUALITY,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME,ELLIPSE_Y0',
    'Label,Track ID,Quality,X,Y,Z,T,Frame,Ellipse center y0',
    'Label,Track ID,Quality,X,Y,Z,T,Frame,El. y0',
    ',,(quality),(mm),(mm),(mm),(sec),,(mm)',
  ].join('\n');
  const spots = (track, height) =>
    each((time, gap, frame) => [`ID${frame}`, track, 1, 50, height(gap), 0, time, frame, frame / 1e3]);
  const byLabel = (list) => list.toSorted(([a], [b]) => (a < b ? -1 : 1));
  const two = table(
    header,
    byLabel([...spots(4, (gap) => gap + 2), ...spots(7, () => 90).slice(9), ...spots('', () => 3)]),
  );

  test('are listed, and one is chosen', async () => {
    await expect(read(two)).rejects.toThrow(/2 tracks .* --track to one of "4" \(90 rows\), "7" \(81 rows\)/);
    await expect(read(two, { track: 5 })).rejects.toThrow('no track 5');
    expectClean(await read(two, { track: 4 }));
    expectClean(await read(two, { track: '4', heightColumn: 'POSITION_Y' }));
  });

  test('two falls without a track are not shuffled into one', async () => {
    const later = each((time, gap) => [time + 0.011, 150 - 0.98 * (150 - gap)]);
    await expect(read(table('t (s),gap (mm)', [...rows, ...later]))).rejects.toThrow(/goes back/);
  });
});

describe('heights alone', () => {
  const heights = each((_, gap) => gap.toFixed(3));
  test.each([
    ['with decimal commas', ['gap (mm)', ...heights].join('\n').replaceAll('.', ','), 90, { decimal: 'comma' }],
    [
      'with remarks',
      table(
        'gap (mm),note',
        heights.map((gap) => [gap, 'checked']),
      ),
      90,
    ],
    ['without a header', heights.join('\n'), 90],
    [
      'beside an x',
      table(
        'x (mm),gap (mm)',
        heights.map((gap) => [50, gap]),
      ),
      90,
    ],
    ['with lost frames', ['gap (mm)', ...heights.with(20, '').with(30, 'NaN').with(31, '0')].join('\n'), 87],
    ['with an empty line that is no frame', ['gap (mm)', ...heights.toSpliced(20, 0, '')].join('\n'), 90],
  ])('%s', async (_, content, count, options) =>
    expectClean(await read(content, { frameRate: 30, ...options }), count),
  );

  test('need a frame rate', () => expect(measure(sample('heights-only.csv'), ball)).rejects.toThrow(/--frame-rate/));
});

describe('times of the clock', () => {
  const iso = (time) => new Date(Date.UTC(2025, 11, 31, 23, 59, 58, 500) + Math.round(1000 * time)).toISOString();
  const pad = (count) => String(Math.floor(count)).padStart(2, '0');
  test.each([
    ['ISO dates, across the year', ',', iso],
    ['with a zone', ',', (time) => iso(time).replace('Z', '+01:00')],
    ['with a blank, between blanks', ' ', (time) => iso(time).slice(0, -1).replace('T', ' ')],
    ['across midnight', ',', (time) => iso(time).slice(11, -1)],
    ['with a German date', ';', (time) => iso(time).replace(/(\d+)-(\d+)-(\d+)T(.*)\.(\d+)Z/, '$3.$2.$1 $4,$5')],
    [
      'of twelve hours',
      ',',
      (time) =>
        iso(time)
          .slice(11, -1)
          .replace(/^23(.*)/, '11$1 PM')
          .replace(/^00(.*)/, '12$1 AM'),
    ],
    ['of a stopwatch', '\t', (time) => iso(time).slice(14, -1)],
    ['of a video', ',', (_, frame) => `00:00:${pad(frame / 30)}:${pad(frame % 30)}`, { frameRate: 30 }],
  ])('%s', async (_, separator, format, options) =>
    expectClean(
      await read(
        table(
          `when${separator}gap_mm`,
          each((time, gap, frame) => [format(time, frame), gap]),
          separator,
        ),
        options,
      ),
    ),
  );
});

test('a range of times is read as the file writes them', async () => {
  const twice = table(
    't (ms),gap (mm)',
    [0, 5000].flatMap((start) => each((time, gap) => [start + 1000 * time, gap])),
  );
  expectClean(await read(twice, { from: 4000 }));
  const { trajectory } = await measure(sample('clock.csv'), ball, { from: '14:07:59', to: 2 });
  expect([trajectory.numRows, trajectory.getChild('time').get(0)]).toEqual([46, 0.5]);
  await expect(read(twice, { to: -1 })).rejects.toThrow(/has 0 between --from and --to/);
});

describe('a workbook', () => {
  const workbook = (sheets, bookType = 'xlsx') => {
    const book = utils.book_new();
    for (const [name, cells] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(cells), name);
    return write(book, { type: 'buffer', bookType });
  };
  const fall = [['time (s)', 'gap (mm)'], ...rows];
  const settings = [
    ['radius', 0.002],
    ['density', 7800],
    ['viscosity', 1],
  ];

  test.each(['xlsx', 'xls', 'ods'])('as %s has its one table found', async (type) =>
    expectClean(await read(workbook({ Settings: settings, Fall: fall }, type))),
  );

  test('with several has them named', async () => {
    const bytes = workbook({ Short: fall.slice(0, 30), 'Run 2': fall });
    await expect(read(bytes)).rejects.toThrow(/"Short", "Run 2". Choose with --sheet/);
    for (const sheet of ['run 2', 2]) expectClean(await read(bytes, { sheet }));
  });

  test('may have notes beside the table, and holes in its last column', async () => {
    const cells = [
      ['frame', 'time (s)', 'gap (mm)', null, 'fps', 30],
      ...each((time, gap, frame) => [frame, time, gap]),
    ];
    cells[1].push(null, 'radius', 2);
    for (const row of cells.slice(44, 48)) row.pop();
    expectClean(await read(workbook({ Fall: cells })), 86);
  });

  test('may hold times of day, formulas and errors', async () => {
    const cells = each((time, gap) => [
      { t: 'n', v: 46000.6 + time / 86400, z: 'hh:mm:ss' },
      { t: 'n', v: gap, f: '1+1' },
    ]);
    cells[40][1] = { t: 'e', v: 42 };
    expectClean(await read(workbook({ Fall: [['Uhrzeit', 'gap (mm)'], ...cells] })), 89);
  });
});

test('a MATLAB file with several tables has them named', async () => {
  const file = sample('workspace.mat');
  await expect(measure(file, ball)).rejects.toThrow(/"spots" \(90 rows\).*"runs\{1\}" \(40 rows\).*--variable/);
  await expect(measure(file, ball, { variable: 'nothing' })).rejects.toThrow(/named "nothing". It has/);
  await expect(measure(file, ball, { sheet: 1 })).rejects.toThrow(/--sheet is for workbooks/);
});

test('a packed file is refused by what it unpacks to, whatever it declares', async () => {
  const large = new Uint8Array(51 * 2 ** 20);
  const archive = Buffer.from(zipSync({ 'xl/worksheets/sheet1.xml': large }, { level: 1 }));
  const modest = Buffer.from(archive);
  for (const at of [22, modest.lastIndexOf('PK\x01\x02') + 24]) modest.writeUInt32LE(1000, at);
  const packed = deflateSync(large, { level: 1 });
  const tag = new Uint8Array(Uint32Array.of(15, packed.length).buffer);
  const matlab = Buffer.concat([readFileSync(sample('fall.mat')).subarray(0, 128), tag, packed]);
  for (const bytes of [archive, modest, matlab])
    await expect(read(bytes)).rejects.toThrow(/unpacks to more than the limit of 50 MB/);
});

test.each(['fall.xlsx', 'unpacked.mat', 'workspace.mat', 'hdf5.mat'])(
  '%s is refused when it is cut short',
  async (name) => {
    const bytes = readFileSync(sample(name));
    for (const share of [0.1, 0.5, 0.9])
      await expect(read(bytes.subarray(0, Math.floor(share * bytes.length)))).rejects.toThrow(InputError);
  },
);
