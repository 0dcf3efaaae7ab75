import { runInThisContext } from 'node:vm';
import { Analyser } from './analyser.js';
import type { Scope } from './analysis.js';
import { cellMeta, importForCell, requireForCell } from './imports.js';
import { currentOrigin } from './origin.js';
import { Tracebacks, TypeCheckError } from './traceback.js';
import type { Runtime, Script } from './transpile.js';

const globals = globalThis as Record<string, unknown>;

/** Checks and runs cells, and keeps what they declare. */
export class Evaluator {
  readonly analyser = new Analyser();
  readonly tracebacks = new Tracebacks();
  scope: Scope = { declarations: '', names: [] };

  private readonly runtime: Runtime = { import: importForCell, meta: cellMeta, wait: (value) => this.wait(value) };

  constructor() {
    Object.assign(globals, { require$: requireForCell, __dirname$: cellMeta.dirname, __filename$: cellMeta.filename });
    // It loads while the compiler warms up. A failure comes again at the cell that imports it.
    importForCell('plummet').catch(() => {});
  }

  /** The value of the cell's last expression. An ill-typed cell does not run, and declares nothing. */
  async evaluate(code: string, label: string): Promise<unknown> {
    const compilation = await this.wait(this.analyser.call('compile', { code, scope: this.scope }));
    if ('problems' in compilation) throw new TypeCheckError(compilation.problems, code, label);
    this.scope = compilation.scope;
    return this.run(compilation.script, this.tracebacks.addCell(label, code, compilation.script));
  }

  private async run({ body, variables }: Script, filename: string): Promise<unknown> {
    const fresh = variables.filter((name) => !(name in globals));
    for (const name of fresh) globals[name] = undefined;
    try {
      return await runInThisContext(`(async ($kernel) => { 'use strict';\n${body}\n})`, { filename, lineOffset: -1 })(
        this.runtime,
      );
    } catch (error) {
      // Using a name that the cell never reached is then an error, not a silent undefined.
      for (const name of fresh) if (globals[name] === undefined) Reflect.deleteProperty(globals, name);
      throw error;
    }
  }

  /** An interrupted cell finishes the await it is in, unless it is given up, and never passes another. */
  private async wait<T>(value: T): Promise<Awaited<T>> {
    const cell = currentOrigin()?.cell;
    if (cell?.signal.aborted) cell.abandon();
    try {
      return await value;
    } catch (error) {
      this.tracebacks.noteAwait(error);
      throw error;
    } finally {
      if (cell?.abandoned) await new Promise(() => {});
    }
  }
}
