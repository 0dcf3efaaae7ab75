import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import MarkdownIt from 'markdown-it';
import { cases, fluids, solve } from 'plummet';
import { beforeAll, describe, expect, test } from 'vitest';
import { readNotebook } from '#kernel/runner/read.js';
import { manualPages, tables, withTables } from '../scripts/docs-tables.js';
import { plummet, scratchFolder, writeNotebook } from './kernel/fixtures.js';
import { film, gapOf, table } from './measurements/support.js';

const manual = manualPages();
const pages = ['README.md', ...manual];
const textOf = (page) => readFileSync(page, 'utf8');
const tokensOf = (page) => new MarkdownIt().parse(textOf(page), {});
const blocksOf = (page, language) =>
  tokensOf(page).flatMap(({ type, info, content }) => (type === 'fence' && info === language ? [content] : []));

/** The relative links and pictures of a page, as `[file, anchor]`. */
const linksOf = (page) =>
  tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .map((token) => token.attrGet('href') ?? token.attrGet('src'))
    .filter((address) => address && !/^\w+:/.test(address))
    .map((address) => decodeURI(address).split('#'))
    .map(([file, anchor]) => [file ? join(dirname(page), file) : page, anchor]);

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  tokensOf(page)
    .filter((_, index, tokens) => tokens[index - 1]?.type === 'heading_open')
    .map(({ content }) => content.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, ''))
    .map((heading) => heading.replaceAll(' ', '-'));

const folder = scratchFolder();
const env = { PLUMMET_CACHE: 'on', PLUMMET_CACHE_DIR: join(folder, 'cache') };

describe('the pages', () => {
  test.each([...pages, normalize('data/README.md')])('%s links to files and headings that exist', (page) => {
    const broken = linksOf(page).filter(
      ([file, anchor]) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor)),
    );
    expect(broken).toEqual([]);
  });

  test('are all in the index', () => {
    const index = join('docs', 'README.md');
    const listed = [index, ...linksOf(index).map(([file]) => file)];
    expect(manual.filter((page) => !listed.includes(page))).toEqual([]);
  });

  test.each(Object.keys(tables))('have the table %s once, as the code declares it', async (name) => {
    const holders = manual.filter((page) => textOf(page).includes(`<!-- table:${name} -->`));
    expect(holders).toHaveLength(1);
    const text = textOf(holders[0]);
    expect(text, 'Run node scripts/docs-tables.js').toBe(await withTables(text));
  });
});

describe('the TypeScript samples', () => {
  /** The samples of these pages take too long even at `draft`. They are type-checked, and not run. */
  const onlyChecked = [];

  // The library as the samples get it: the real one, held to `draft`.
  const library = `
    import * as real from 'plummet';
    const draft = { resolution: 'draft', tolerance: undefined } as const;
    const library: typeof real = {
      ...real,
      solve: (setup, options) => real.solve(setup, { ...options, ...draft }),
      sweep: (members, options) => real.sweep(members, { ...options, ...draft, workers: 1 }),
      fit: (measured, setup, options) => real.fit(measured, setup, { ...options, resolution: 'draft' }),
    };`;

  // What a page that imports nothing may take for granted.
  const context = `
    const { cases, compare, fit, fluids, md, measure, plot, solve, sweep, view } = library;
    const run = await solve(cases.rubber22);
    const reynolds: number = 955;`;

  /** A page's samples as one cell. Each is a block inside the one before, so no page sees another's names. */
  function cellOf(page) {
    const samples = blocksOf(page, 'ts').map((sample) =>
      sample
        .replace(/^import (\{.*?\}) from 'plummet';/gms, 'const $1 = library;')
        .replace(/^import (\{.*?\}) from ('.*?');/gms, 'const $1 = await import($2);'),
    );
    const blocks = samples[0].includes('= library;') ? samples : [context, ...samples];
    const body = blocks.reduceRight((inner, block) => `{\n${block}\n${inner}}`, '');
    return `async function samples() ${body}\n${onlyChecked.includes(page) ? '' : 'await samples();'} 'done'`;
  }

  const withSamples = pages.filter((page) => blocksOf(page, 'ts').length > 0);
  let results;

  // The kernel checks each cell's types before it runs it.
  beforeAll(async () => {
    const filmed = cases.ptfe6.with({ fluid: fluids.glycerolWater({ massFraction: 0.85, celsius: 22 }) });
    const run = await solve(filmed, { resolution: 'draft', frames: 0, cache: false });
    const rows = film(gapOf(run), { rate: 30, to: run.trajectory.getChild('time').at(-1), noise: 5e-5 });
    writeFileSync(join(folder, 'fall.csv'), table('Time (s),Gap (m)', rows));

    const cells = withSamples.map((page) => [cellOf(page), 'raises-exception']);
    writeNotebook(join(folder, 'samples.ipynb'), [library, ...cells]);
    const { code, stderr } = await plummet(['run', 'samples.ipynb', '--out', 'out'], { cwd: folder, env });
    expect(code, stderr).toBe(0);
    results = (await readNotebook(join(folder, 'out', 'samples.ipynb'))).cells.slice(1);
  });

  withSamples.forEach((page, index) =>
    test(`of ${page} ${onlyChecked.includes(page) ? 'type-check' : 'type-check and run'}`, () => {
      const last = results[index].outputs.at(-1);
      expect(last.data?.['text/plain'] ?? last.traceback?.join('\n')).toBe("'done'");
    }),
  );
});

test("the tutorial's commands print what it shows", async () => {
  const valuesIn = (lines) => lines.map((line) => line.split(/ +/)).map(([name, value]) => [name, Number(value)]);
  const sessions = blocksOf(join('docs', 'tutorial.md'), 'console');
  expect(sessions).not.toEqual([]);
  for (const session of sessions) {
    const [command, ...shown] = session.trim().split('\n');
    const { code, stdout, stderr } = await plummet(command.split(' ').slice(2), { cwd: folder, env });
    expect(code, stderr).toBe(0);
    const printed = Object.fromEntries(valuesIn(stdout.trim().split('\n')));
    for (const [name, value] of valuesIn(shown)) expect(printed[name] / value, name).toBeCloseTo(1, 4);
  }
});
