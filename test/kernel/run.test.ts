import { existsSync, mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseAssignment } from '#kernel/runner/assignments.js';
import { executeNotebook } from '#kernel/runner/execute.js';
import { readParameterFile } from '#kernel/runner/parameter-file.js';
import { applyParameters, shareParameters } from '#kernel/runner/parameters.js';
import { readNotebook, serializeNotebook } from '#kernel/runner/read.js';
import { plummet, scratchFolder, writeNotebook } from './fixtures.js';

const folder = scratchFolder();
const at = (...parts) => join(folder, ...parts);
const run = (...args) => plummet(['run', ...args], { cwd: folder });
const notebookOf = (cells) => readNotebook(writeNotebook(at('any.ipynb'), cells));

describe('plummet run', () => {
  test("executes in the notebook's folder with the parameters set, and records outputs as Jupyter does", async () => {
    mkdirSync(at('own'));
    writeFileSync(at('own', 'beside.txt'), 'near');
    writeNotebook(at('own', 'fall.ipynb'), [
      ['const radius: number = 1, label = "a"; // metres\nconst diameter = 2 * radius;', 'parameters'],
      'const shown = display("old"); console.log(label); console.log(require("fs").readFileSync("beside.txt", "utf8")); diameter',
      ['throw new Error("meant")', 'raises-exception'],
      'shown.update("new")',
      ['throw new Error("skipped")', 'skip-execution'],
      ['const offset = [0], shift = 0, quiet = false, code = "", size = 1', 'parameters'],
      'import.meta.url.split("/").at(-1)',
    ]);
    writeFileSync(at('values.yaml'), '\ufeff# mine\r\nradius: 9\r\noffset: [1e-3, 0]\r\nsize: 5\r\n');
    const papermill = '-f values.yaml -p shift -.5 -p quiet True -r code 007 -p size 2'.split(' ');
    const result = await run(
      ...papermill,
      at('own', 'fall.ipynb'),
      '--set',
      'radius=3',
      '--set',
      'label=word',
      '--out',
      'out',
    );
    expect(result).toMatchObject({ code: 0, stdout: '' });
    const { cells } = await readNotebook(at('out', 'fall.ipynb'));
    expect(cells.map((cell) => cell.execution_count)).toEqual([1, 2, 3, 4, null, 5, 6]);
    expect(cells[5].source).toBe('const offset = [0.001,0], shift = -0.5, quiet = true, code = "007", size = 2');
    expect(cells[6].outputs[0].data['text/plain']).toBe("'fall.ipynb'");
    expect(cells[0].source).toBe('const radius: number = 3, label = "word"; // metres\nconst diameter = 2 * radius;');
    expect(cells[1].outputs).toEqual([
      { output_type: 'display_data', data: { 'text/plain': "'new'" }, metadata: {} },
      { output_type: 'stream', name: 'stdout', text: 'word\nnear\n' },
      { output_type: 'execute_result', data: { 'text/plain': '6' }, metadata: {}, execution_count: 2 },
    ]);
  });

  test('a failing cell exits 1 with its line, and the notebook is written as far as it ran', async () => {
    writeNotebook(at('fails.ipynb'), ['1', '\nthrow new Error("no")', '3']);
    const { code, stderr } = await run('fails.ipynb', '--out', 'out');
    expect(code).toBe(1);
    expect(stderr).toBe(
      'plummet: fails.ipynb failed in cell 2. Error: no\n  at In[2], line 2\n    throw new Error("no")\n',
    );
    expect((await readNotebook(at('out', 'fails.ipynb'))).cells.map((cell) => cell.outputs.length)).toEqual([1, 1, 0]);
  });

  test.skipIf(process.platform === 'win32')('Ctrl-C keeps the notebook so far', async () => {
    writeNotebook(at('long.ipynb'), ['1', 'process.kill(process.ppid, "SIGINT"); await new Promise(() => {})']);
    expect((await run('long.ipynb', '--out', 'out')).code).toBe(130);
    expect((await readNotebook(at('out', 'long.ipynb'))).cells.map((cell) => cell.outputs.length)).toEqual([1, 0]);
  });

  test.each([
    [['--set', 'raduis=1', '--out', 'never'], 'no parameter raduis: did you mean radius?'],
    [['--set', 'radius=wide', '--out', 'never'], 'radius takes a number'],
    [['--set', 'radius=1,5', '--out', 'never'], 'not JSON'],
    [['-p', 'radius', '--out', 'never'], 'a name and a value'],
    [['-f', 'plain.ipynb', '--out', 'never'], 'no parameter cells'],
    [['plain.ipynb', '--out', 'never'], 'both be written'],
    [['absent.ipynb', '--out', 'never'], 'no file absent.ipynb'],
    [['--out', '.'], 'would be overwritten'],
    [['--out', 'plain.ipynb'], 'not a folder'],
    [[], "required option '--out"],
  ])('%j exits 2 with one line', async (args, message) => {
    writeNotebook(at('plain.ipynb'), [['const radius = 1', 'parameters']]);
    const { code, stderr } = await run('plain.ipynb', ...args);
    expect([code, stderr.trim().split('\n')]).toEqual([2, [expect.stringContaining(message)]]);
    expect(existsSync(at('never'))).toBe(false);
  });
});

describe('the runner', () => {
  test.each([
    ['a: [1', 'neither YAML nor JSON'],
    ['a: 1\na: 2', 'unique'],
    ['a: &a [*a]', 'circular'],
    ['- 1', 'names and values'],
    ['a: .inf', 'must be finite'],
  ])('refuses the parameter file %j', async (text, message) => {
    writeFileSync(at('bad.yaml'), text);
    const notebook = await notebookOf([['const a = 1', 'parameters']]);
    await expect(readParameterFile(at('bad.yaml')).then((values) => applyParameters(notebook, values))).rejects.toThrow(
      message,
    );
  });

  test('reports a kernel that dies', async () => {
    await expect(executeNotebook(await notebookOf(['process.exit(3)']), { cwd: folder })).rejects.toThrow(
      /cell 1.*exit code 3/,
    );
  });

  test('can be aborted', async () => {
    const controller = new AbortController();
    const options = { cwd: folder, signal: controller.signal, onProgress: () => controller.abort() };
    await expect(executeNotebook(await notebookOf(['while (true);']), options)).rejects.toThrow('aborted');
  });

  test('gives each notebook its own parameters', async () => {
    const notebooks = [
      await notebookOf([['let a: number', 'parameters']]),
      await notebookOf(['let a = 1', ['let b = 1', 'parameters']]),
    ];
    expect(await shareParameters(notebooks, { a: 5, b: 6 })).toEqual([{ a: 5 }, { b: 6 }]);
    expect((await applyParameters(notebooks[0], { a: 5 })).cells[0].source).toBe('let a: number = 5');
  });

  test('--set takes any JSON value', () => {
    const roundTrips = (value) =>
      expect(JSON.stringify(parseAssignment(`a.b=${JSON.stringify(value)}`))).toBe(JSON.stringify(['a.b', value]));
    fc.assert(
      fc.property(fc.jsonValue(), (value) => void roundTrips(value)),
      { seed: 1 },
    );
  });
});

describe('reading a notebook', () => {
  const read = (content) => {
    writeFileSync(at('read.ipynb'), content);
    return readNotebook(at('read.ipynb'));
  };

  test('gives back what was written, also with a byte-order mark or in UTF-16', async () => {
    const notebook = await notebookOf(['const ρ = 1;\n\nρ\n', '']);
    const text = serializeNotebook(notebook);
    for (const content of [text, `\ufeff${text}`, Buffer.from(`\ufeff${text}`, 'utf16le')])
      expect(await read(content)).toEqual(notebook);
  });

  test.each([
    ['deep nesting', '['.repeat(1e6), 'limit of 100 levels'],
    ['too many cells', JSON.stringify({ nbformat: 4, cells: Array(10_001).fill({}) }), 'limit of 10000'],
    ['an old format', '{"nbformat": 3}', 'nbformat: expected 4'],
    [
      'a cell without text',
      '{"nbformat": 4, "cells": [{"cell_type": "code", "source": 5}]}',
      'cell 1: source: expected text',
    ],
    ['a cut file', '{"cells": [', 'not valid JSON'],
  ])('refuses %s', async (_, content, message) => {
    await expect(read(content)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    });
  });

  test('refuses an oversized file', async () => {
    writeFileSync(at('large.ipynb'), '');
    truncateSync(at('large.ipynb'), 51 * 2 ** 20);
    await expect(readNotebook(at('large.ipynb'))).rejects.toThrow('limit of 50 MB');
  });
});
