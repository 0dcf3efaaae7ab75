import { mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '#kernel/package.js';
import { Client } from './client.js';
import { scratchFolder } from './fixtures.js';

const folder = scratchFolder();
let kernel;
beforeAll(async () => (kernel = await Client.start(folder)) && undefined);
afterAll(() => kernel.stop());

const RICH = `const rich = (html: string) => ({ [Symbol.for('Jupyter.display')]: async () => {
  await new Promise((resolve) => setTimeout(resolve, 20));
  return { 'text/html': html };
} });`;

describe('faults of stock tslab', () => {
  test('results and errors are messages of their own, not streams', async () => {
    expect((await kernel.execute('6 * 7')).outputs).toMatchObject([
      { type: 'execute_result', content: { data: { 'text/plain': '42' } } },
    ]);
    const { outputs, status } = await kernel.execute('throw new RangeError("too far")');
    expect(status).toBe('error');
    expect(outputs).toMatchObject([{ type: 'error', content: { ename: 'RangeError', evalue: 'too far' } }]);
  });

  test('no output is dropped under load', async () => {
    const { stdout } = await kernel.execute('for (let line = 0; line < 20000; line++) console.log(line)');
    expect(stdout).toBe(Array.from({ length: 20000 }, (_, line) => `${line}\n`).join(''));
  });

  test("shorthand works on an earlier cell's variable", async () => {
    expect(await kernel.value('const radius = 3', '({ radius })')).toBe('{ radius: 3 }');
  });

  test('an earlier function sees a reassigned or redeclared variable', async () => {
    expect(
      await kernel.value(
        'let depth = 1; const base = () => 10; function read() { return base() + depth }',
        'depth = 2; read()',
      ),
    ).toBe('12');
    expect(await kernel.value('let depth = 3; function base() { return 20 }\nread()')).toBe('23');
  });

  test('vega loads', async () => {
    expect(await kernel.value('import { parse } from "vega"; typeof parse')).toBe("'function'");
  });

  test('a package installed during use is found', async () => {
    const code = 'import { late } from "late"; late.toFixed(1)';
    expect((await kernel.execute(code)).error).toContain("Cannot find module 'late'");
    mkdirSync(join(folder, 'node_modules', 'late'), { recursive: true });
    writeFileSync(join(folder, 'node_modules', 'late', 'index.js'), 'Object.assign(exports, { late: 5 })');
    writeFileSync(
      join(folder, 'node_modules', 'late', 'index.d.ts'),
      'export const late: number; export const values: Float64Array<ArrayBuffer>',
    );
    expect(await kernel.value(code)).toBe("'5.0'");
  });

  test('a generic typed array in a declaration file is not any', async () => {
    expect((await kernel.execute('import { values } from "late"; const text: string = values')).error).toContain(
      'Float64Array',
    );
  });
});

describe('types', () => {
  test('an ill-typed cell is marked, does not run and declares nothing', async () => {
    const { error, stdout } = await kernel.execute('console.log("ran");\nconst wrong: number = "one";');
    expect(error).toMatch(/Type 'string' is not assignable to type 'number'.\n.*line 2\n +const wrong.*\n {10}~~~~~$/);
    expect(stdout).toBe('');
    expect((await kernel.execute('wrong')).error).toContain("Cannot find name 'wrong'");
  });

  test('plummet has types in any folder, which last from cell to cell', async () => {
    await kernel.value(
      'import { cases, InputError } from "plummet"',
      'const ball = cases.rubber22.with({ fluid: { viscosity: 0.01 } })',
    );
    expect(await kernel.value('ball.fluid.viscosity')).toBe('0.01');
    expect((await kernel.execute('ball.with({ fluid: { viscosity: "thick" } })')).error).toContain('not assignable');
    expect((await kernel.execute('ball.fluid.viscocity')).error).toContain("Did you mean 'viscosity'");
  });

  test('a syntax error is reported alone', async () => {
    expect((await kernel.execute('unknown(1 2)')).error).toMatch(/^SyntaxError: ',' expected.\n.*line 1\n.*\n +~$/);
  });

  test('a variable whose type has no name lasts, as any', async () => {
    expect(
      await kernel.value('const secret = new (class { private inner = 1; outer = 2 })(), plain = 1', 'secret.outer'),
    ).toBe('2');
    expect((await kernel.execute('plain.nothing')).error).toContain('does not exist');
  });

  test('null is checked, but annotations are optional', async () => {
    expect((await kernel.execute('[1].find((x) => x > 1).toFixed()')).error).toContain("possibly 'undefined'");
    expect(
      await kernel.value('const rows = []; function add(x) { rows.push(x) }', 'add(2); add(1); rows.toSorted()'),
    ).toBe('[ 1, 2 ]');
  });

  test('completes and inspects, counting code points', async () => {
    const code = '/** Twice 😀. */ function twice(x: number) { return 2 * x }';
    await kernel.value(code);
    expect(await kernel.request('complete_request', { code: '"😀"; twi', cursor_pos: 8 })).toMatchObject({
      matches: ['twice'],
      cursor_start: 5,
      cursor_end: 8,
    });
    expect((await kernel.request('complete_request', { code: 'ball.fluid.', cursor_pos: 11 })).matches).toEqual([
      'density',
      'surfaceTension',
      'viscosity',
    ]);
    const { data } = await kernel.request('inspect_request', { code: 'twice(', cursor_pos: 6 });
    expect(data['text/plain']).toBe('function twice(x: number): number\n\nTwice 😀.');
  });
});

describe('evaluation', () => {
  test.each([
    [
      'await',
      ['const { a, b: [c = 2], ...rest } = await Promise.resolve({ a: 1, b: [] as number[], d: 3 })', '[a, c, rest]'],
      '[ 1, 2, { d: 3 } ]',
    ],
    ['for await', ['let sum = 0; for await (const term of [1, 2]) sum += term;\nsum'], '3'],
    ['a promise as the result', ['Promise.resolve("done")'], "'done'"],
    [
      'hoisting',
      ['const early = later(); function later() { return sep.length }\nimport { sep } from "node:path"', 'early'],
      '1',
    ],
    [
      'classes, enums and types',
      [
        'enum Kind { A, B }\nclass Box { constructor(public kind: Kind) {} }\ninterface Has { box: Box }',
        '({ box: new Box(Kind.B) }) satisfies Has',
      ],
      '{ box: Box { kind: 1 } }',
    ],
    ['export', ['export const shared = 4; export function get() { return shared }', 'get()'], '4'],
    ['require and import()', ['require("node:os").EOL === (await import("node:os")).EOL'], 'true'],
    ['a comment alone', ['// nothing'], undefined],
    [
      "names of globals, which stay the libraries' own",
      [
        'const window = 1, { performance } = { performance: 2 }',
        '[{ window }, (({ performance }) => performance)({ performance }), "window" in globalThis, typeof globalThis.performance]',
      ],
      "[ { window: 1 }, 2, false, 'object' ]",
    ],
  ])('%s', async (_, cells, expected) => {
    expect(await kernel.value(...cells)).toBe(expected);
  });

  test('imports a module beside the notebook, and again once it is edited', async () => {
    const write = (text, time) => {
      writeFileSync(
        join(folder, 'helper.ts'),
        `import { cases } from 'plummet';\nexport const size: number = ${text};`,
      );
      utimesSync(join(folder, 'helper.ts'), time, time);
    };
    const code = 'import { size } from "./helper"; size';
    write('"big"', 1);
    expect((await kernel.execute(code)).error).toContain('helper.ts, line 2');
    write('cases.rubber22.ball.radius', 2);
    expect(await kernel.value(code)).toBe('0.011');
    write('7', 3);
    expect(await kernel.value(code)).toBe('7');
    writeFileSync(join(folder, 'data.json'), '{ "gap": 2 }');
    expect(await kernel.value('import data from "./data.json"; data.gap')).toBe('2');
  });

  test('an error gives the lines of the cells that it came through', async () => {
    const first = await kernel.execute('interface Unused {}\n\nfunction fail(): number {\n  throw new Error("no");\n}');
    const second = await kernel.execute('const kept = 1;\n\nconst lost = fail();');
    expect(second.error.split('\n')).toEqual([
      'Error: no',
      `  at In[${first.execution_count}], line 4, in fail`,
      '    throw new Error("no");',
      `  at In[${second.execution_count}], line 3`,
      '    const lost = fail();',
    ]);
    expect(await kernel.value('kept')).toBe('1');
    expect((await kernel.execute('lost')).error).toContain('lost is not defined');
  });

  test('an error from outside the cell gives the line that awaited it', async () => {
    const { error } = await kernel.execute(
      'const failure = new Error("elsewhere"); failure.stack = "";\nawait Promise.reject(failure);\n1',
    );
    expect(error).toMatch(/elsewhere\n.*line 2\n/);
  });

  test('a stray error is printed, and the kernel lives', async () => {
    const { stderr, status } = await kernel.execute(
      'Promise.reject(new Error("stray")); await new Promise((go) => setTimeout(go, 20))',
    );
    expect([status, stderr]).toEqual(['ok', expect.stringContaining('stray')]);
  });
});

describe('modules', () => {
  const write = (files) => Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));

  test.each([
    ['ts', (value) => `export const value = ${value}`, (from) => `export { value } from '${from}'`],
    ['mjs', (value) => `export const value = ${value}`, (from) => `export { value } from '${from}'`],
    ['cjs', (value) => `exports.value = ${value}`, (from) => `exports.value = require('${from}').value`],
  ])('an edit reaches a cell through two other .%s files', async (type, define, passOn) => {
    write({ [`a.${type}`]: passOn(`./b.${type}`), [`b.${type}`]: passOn(`./c.${type}`) });
    for (const value of ['1', '2']) {
      write({ [`c.${type}`]: define(value) });
      expect(await kernel.value(`import { value } from './a.${type}'; value`)).toBe(value);
    }
  });

  test('an edit reaches types, JSON and require, and spares modules that do not depend on it', async () => {
    write({
      'counter.ts': 'let count = 0; export const next = () => ++count',
      'oil.ts': `import oil from './oil.json'; export { next } from './counter'; export const all = oil`,
      'oil.json': '{ "density": 1 }',
    });
    const cell = (key) => `import { all, next } from './oil'; [all.${key}, require('./oil.json').${key}, next()]`;
    expect(await kernel.value(cell('density'))).toBe('[ 1, 1, 1 ]');
    write({ 'oil.json': '{ "viscosity": 5 }' });
    expect(await kernel.value(cell('viscosity'))).toBe('[ 5, 5, 2 ]');
  });

  test('a cell and a helper know where they are', async () => {
    write({ 'here.ts': 'const __filename = 1; export const here = [__dirname, __filename]' });
    const code = `import { here } from './here.ts'; import { fileURLToPath } from 'node:url';
      console.log(JSON.stringify([...here, __dirname, import.meta.dirname,
        ...[new URL('a.csv', import.meta.url), import.meta.resolve('./here')].map((url) => fileURLToPath(url))]))`;
    const { stdout, error } = await kernel.execute(code);
    expect(error).toBeUndefined();
    expect(JSON.parse(stdout)).toEqual([folder, 1, folder, folder, join(folder, 'a.csv'), join(folder, 'here.ts')]);
    expect(
      await kernel.value(
        `const __dirname = 'mine' as const`,
        '1',
        `const mine: 'mine' = __dirname; [mine, '__dirname' in globalThis]`,
      ),
    ).toBe("[ 'mine', false ]");
  });

  test.each(Object.keys(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).exports))(
    'the export %s has its types, and is the same in a cell and in a helper',
    async (path) => {
      const name = `plummet${path.slice(1)}`;
      write({ 'entry.ts': `import * as all from '${name}'; export const inHelper: object = all` });
      const code = `import * as inCell from '${name}'; import { inHelper } from './entry';
        Object.keys(inHelper).length > 0 && Object.entries(inHelper).every(([key, value]) => inCell[key] === value)`;
      expect(await kernel.value(code)).toBe('true');
      expect((await kernel.execute('inCell.noSuchName')).error).toContain('does not exist');
    },
  );
});

describe('input', () => {
  const lines = `(await import('node:readline')).createInterface({ input: process.stdin, output: process.stdout })`;
  const promised = lines.replace('readline', 'readline/promises');
  const linger = 'await new Promise((go) => setTimeout(go, 30))';
  const readers = [
    [
      'questions',
      `const asker = ${promised}; const typed = await Promise.all([asker.question('a? '), asker.question('b? ')])`,
      ['1', '2'],
      ['a? ', 'b? '],
    ],
    [
      'a callback',
      `const old = ${lines}; const typed = await new Promise((go) => old.question('c? ', (a) => go([a, '2'])))`,
      ['1'],
      ['c? '],
    ],
    [
      'a loop over lines',
      `const typed: string[] = []; for await (const line of ${lines}) typed.push(line)`,
      ['1', '2', '\x04'],
      ['', '', ''],
    ],
    [
      'a listener',
      `const typed = await new Promise((go) => process.stdin.once('data', (line) => go(String(line).trim().split(' '))))`,
      ['1 2'],
      [''],
    ],
    [
      'a whole stream',
      `const typed = (await (await import('node:stream/consumers')).text(process.stdin)).split('\\n', 2)`,
      ['1', '2', '\x04'],
      ['', '', ''],
    ],
  ];

  test.each(readers)(
    '%s: asks no more than is wanted, and fails at once without a front end',
    async (_, code, answers, prompts) => {
      const outcome = await kernel.converse(`${code}; ${linger}; typed`, ...answers);
      expect(outcome).toMatchObject({ status: 'ok', data: { 'text/plain': "[ '1', '2' ]" }, prompts });
      expect((await kernel.execute(code, { allow_stdin: false })).ename).toBe('StdinNotImplementedError');
    },
  );

  test('a question can be given up', async () => {
    const { ename } = await kernel.converse(`await asker.question('soon? ', { signal: AbortSignal.timeout(20) })`);
    expect(ename).toBe('TimeoutError');
  });

  test('an interrupt ends the question, and a later cell can ask again', async () => {
    const id = kernel.submit(`await asker.question('never? ')`, { allow_stdin: true });
    await kernel.waitFor(({ parent, type }) => parent === id && type === 'input_request');
    await kernel.interrupt();
    expect((await kernel.outcome(id)).ename).toBe('Interrupted');
    expect((await kernel.converse(`await asker.question('now? ')`, 'yes')).data['text/plain']).toBe("'yes'");
  });
});

describe('output', () => {
  test("a child process's output stands in its place, and what the cell pipes stays its own", async () => {
    const { stdout, stderr, error } =
      await kernel.execute(`import { execSync, spawn, spawnSync } from 'node:child_process';
      console.log(1);
      spawnSync('echo 2; echo bad >&2', { shell: true, stdio: 'inherit' });
      try { execSync('echo 3; exit 1', { stdio: [0, process.stdout, 2] }) } catch { console.log(4) }
      await new Promise((go) => spawn('cat; echo 5', { shell: true, stdio: 'inherit' }).on('close', go));
      console.log(Number(execSync('echo 3')) * 2)`);
    expect([error, stdout, stderr]).toEqual([undefined, '1\n2\n3\n4\n5\n6\n', 'bad\n']);
  });

  test('bytes become base64, or text, as nbformat asks', async () => {
    const { data } = await kernel.execute(`({ [Symbol.for('Jupyter.display')]: () => ({
      'image/png': Uint8Array.of(0, 1, 2, 3).subarray(1), 'application/pdf': Uint8Array.of(255).buffer,
      'image/svg+xml': Buffer.from('<svg/>'), 'application/json': Buffer.from('[1]'), 'text/plain': 5, 'text/html': null }) })`);
    expect(data).toEqual({
      'image/png': 'AQID',
      'application/pdf': '/w==',
      'image/svg+xml': '<svg/>',
      'application/json': [1],
      'text/plain': '5',
    });
  });

  test('slow displays keep their place among text, and update in place', async () => {
    const { outputs } = await kernel.execute(
      `${RICH} const shown = display(rich('a')); console.log('b'); shown.update(rich('c')); display(1)`,
    );
    expect(outputs.map(({ type, content }) => [type, content.text ?? content.data['text/html']])).toEqual([
      ['display_data', 'a'],
      ['stream', 'b\n'],
      ['update_display_data', 'c'],
      ['display_data', undefined],
    ]);
    expect(outputs[2].content.transient).toEqual(outputs[0].content.transient);
    expect((await kernel.execute('rich("d")')).data).toMatchObject({
      'text/html': 'd',
      'text/plain': expect.any(String),
    });
  });

  test('a value that cannot be drawn fails its cell', async () => {
    const { error } = await kernel.execute(
      `display({ async [Symbol.for('Jupyter.display')]() { throw new Error('no ink') } }); 1`,
    );
    expect(error).toContain('no ink');
  });

  test('a flood of text, displays or updates is throttled', async () => {
    const text = await kernel.execute('for (let i = 0; i < 100000; i++) console.log("x".repeat(999))');
    expect(text.stdout.length).toBeLessThan(10e6);
    expect(text.stderr).toMatch(/^\n\[Too much output.*\]\n$/);
    expect((await kernel.execute('for (let i = 0; i < 100000; i++) display(i)')).outputs.length).toBeLessThan(2000);
    const { outputs } = await kernel.execute('for (let i = 1; i <= 100000; i++) shown.update(i)');
    expect(outputs.length).toBeLessThan(2000);
    expect(outputs.at(-1).content.data['text/plain']).toBe('100000');
  });
});

describe('interrupt', () => {
  const nap = 'await new Promise((go) => setTimeout(go, 5))';

  test.each([
    ['a busy loop', 'while (true) turns++'],
    ['a busy loop after an await', `${nap}; while (true) turns++`],
    ['a loop of promises', 'while (true) await turns++'],
    ['a loop that sleeps and catches', `while (true) try { turns++; ${nap} } catch {}`],
    ['an endless wait', 'turns++; await new Promise(() => {})'],
    ['endless printing', 'while (true) console.log(turns++)'],
  ])('stops %s and keeps the variables', async (_, loop) => {
    const running = await kernel.begin(`let turns = 1; console.log('started'); ${loop}`, { stop_on_error: true });
    const queued = kernel.submit('turns = 0');
    // Its answer shows that the kernel has the queued cell.
    await kernel.request('kernel_info_request', {});
    await kernel.interrupt();
    expect((await kernel.outcome(running)).ename).toBe('Interrupted');
    expect((await kernel.reply(queued)).status).toBe('aborted');
    const after = await kernel.execute(
      `const before = turns; ${nap}; ${nap}; console.log('alive'); turns > 0 && turns === before`,
    );
    expect([after.stdout, after.data['text/plain']]).toEqual(['alive\n', 'true']);
  });

  test('spares the next cell, if the front end wants it run', async () => {
    await kernel.begin('console.log("started"); while (true);');
    const next = kernel.submit('1');
    await kernel.request('kernel_info_request', {});
    await kernel.interrupt();
    expect((await kernel.outcome(next)).status).toBe('ok');
  });

  test('does no harm to an idle kernel', async () => {
    await kernel.interrupt();
    expect(await kernel.value('radius')).toBe('3');
  });
});

describe('protocol', () => {
  test('wrongly signed and malformed messages are dropped', async () => {
    const header = JSON.stringify({ msg_id: 'bad', msg_type: 'execute_request' });
    const content = JSON.stringify({ code: 'depth = -1' });
    const ids = [
      'bad',
      kernel.send('execute_request', { code: 'depth = -1' }, { key: 'another key' }),
      kernel.send('shutdown_request', {}, { key: 'another key' }),
      kernel.send('execute_request', { code: 5 }),
      kernel.send('complete_request', {}),
      kernel.send('constructor', {}),
    ];
    for (const frames of [
      ['noise'],
      ['<IDS|MSG>', ''],
      ['<IDS|MSG>', '', header, '{}', '{}', content],
      kernel.frames([header, '{}', '{}']),
      kernel.frames([header, '{}', '{}', '{"code"']),
      kernel.frames([header, '{}', '{}', 'null']),
      kernel.frames(['[]', '{}', '{}', content]),
      kernel.frames([header, '{}', '{}', `{"code":"depth = -1","deep":${'['.repeat(1e5)}${']'.repeat(1e5)}}`]),
    ])
      kernel.sendFrames(frames);
    expect(await kernel.value('depth')).toBe('3');
    expect(kernel.messages.filter(({ parent }) => ids.includes(parent))).toEqual([]);
  });

  test('other requests are served while a cell runs, and a comm without a target is closed', async () => {
    const running = await kernel.begin('console.log("started"); await new Promise(() => {})');
    const opened = kernel.send(
      'comm_open',
      { comm_id: 'one', target_name: 'nobody', data: {} },
      { buffers: [Buffer.from([1, 2])] },
    );
    expect(
      (await kernel.waitFor(({ parent, type }) => parent === opened && type === 'comm_close')).content.comm_id,
    ).toBe('one');
    expect((await kernel.request('complete_request', { code: 'radi', cursor_pos: 4 })).matches).toContain('radius');
    await kernel.interrupt();
    await kernel.outcome(running);
  });

  test('user_expressions are evaluated after the cell, each by itself', async () => {
    const user_expressions = { twice: '{ value: 2 * late }', wrong: 'late.nothing' };
    expect(await kernel.execute('const late = 4', { user_expressions })).toMatchObject({
      status: 'ok',
      outputs: [],
      user_expressions: {
        twice: { status: 'ok', data: { 'text/plain': '{ value: 8 }' }, metadata: {} },
        wrong: { status: 'error', ename: 'TypeError' },
      },
    });
  });

  test('a silent request leaves no output and no count', async () => {
    const { execution_count } = await kernel.execute('1');
    expect(await kernel.execute('console.log(1); 2', { silent: true })).toMatchObject({
      status: 'ok',
      execution_count,
      outputs: [],
    });
  });

  test('shuts down out of a busy loop', async () => {
    await kernel.begin('console.log("started"); while (true);');
    expect(await kernel.stop()).not.toBe(0);
  });
});
