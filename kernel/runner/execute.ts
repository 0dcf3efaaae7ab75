import { fork, type ChildProcess } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { InputError } from '../../src/errors.js';
import type { Assignments } from './assignments.js';
import { KERNEL, LANGUAGE_INFO } from '../protocol/info.js';
import type { Broadcast, Request } from '../protocol/messages.js';
import type { CodeCell, Notebook } from './notebook.js';
import { applyParameters } from './parameters.js';
import { Recorder } from './recorder.js';

export interface ExecuteOptions {
  /** The folder in which the cells run. */
  cwd: string;
  /** What messages call the notebook. */
  name?: string;
  /** New values for variables of the cell tagged `parameters`. */
  parameters?: Assignments;
  /** Additions to the kernel's environment, and flags for its Node. */
  env?: NodeJS.ProcessEnv;
  execArgv?: string[];
  signal?: AbortSignal;
  /** Called as each code cell starts, counting from 1. */
  onProgress?: (progress: { cell: number; cells: number }) => void;
  /** Given the notebook as far as it ran, however the run ends. */
  onEnd?: (notebook: Notebook) => void;
}

/** A cell failed, or took its kernel with it. */
export class CellError extends Error {
  override name = 'CellError';

  constructor(
    message: string,
    /** Executed as far as that cell. */
    readonly notebook: Notebook,
  ) {
    super(message);
  }
}

/** Runs a notebook from top to bottom in a fresh kernel process, and returns a copy with the outputs. */
export async function executeNotebook(source: Notebook, options: ExecuteOptions): Promise<Notebook> {
  const { name = 'The notebook', parameters = {}, signal } = options;
  checkLanguage(source, name);
  const notebook = withoutOutputs(await applyParameters(source, parameters));
  const cells = notebook.cells.filter(
    (cell): cell is CodeCell =>
      cell.cell_type === 'code' && cell.source.trim() !== '' && !cell.metadata.tags?.includes('skip-execution'),
  );
  signal?.throwIfAborted();

  const kernel = new KernelProcess(cells, options);
  try {
    for (const [index, cell] of cells.entries()) {
      options.onProgress?.({ cell: index + 1, cells: cells.length });
      const failure = (await kernel.execute(index)) ?? unexpectedError(cell);
      signal?.throwIfAborted();
      if (failure)
        throw new CellError(`${name} failed in cell ${notebook.cells.indexOf(cell) + 1}. ${failure}`, notebook);
    }
    return notebook;
  } finally {
    await kernel.close();
    options.onEnd?.(notebook);
  }
}

export function checkLanguage({ metadata }: Notebook, name: string): void {
  const language = (metadata.kernelspec as { language?: unknown } | undefined)?.language;
  if (typeof language === 'string' && !/^(type|java)script$/i.test(language))
    throw new InputError(
      `${name} is a ${language} notebook. Plummet runs TypeScript: choose the kernel "${KERNEL.display_name}".`,
    );
}

function withoutOutputs(notebook: Notebook): Notebook {
  return {
    ...notebook,
    metadata: { ...notebook.metadata, kernelspec: KERNEL, language_info: LANGUAGE_INFO },
    cells: notebook.cells.map((cell) =>
      cell.cell_type === 'code' ? { ...cell, execution_count: null, outputs: [] } : cell,
    ),
  };
}

function unexpectedError({ outputs, metadata }: CodeCell): string | undefined {
  const error = outputs.find((output) => output.output_type === 'error');
  if (!error || metadata.tags?.includes('raises-exception')) return undefined;
  return stripVTControlCharacters(error.traceback.join('\n'));
}

const EXIT_PATIENCE_MS = 5000;

class KernelProcess {
  private readonly child: ChildProcess;
  /** Resolves, with the reason, once the process has gone. */
  private readonly death: Promise<string>;
  private onIdle = (): void => {};

  constructor(
    private readonly cells: CodeCell[],
    { cwd, name = '', env, execArgv = [], signal }: ExecuteOptions,
  ) {
    const stdio = ['ignore', 'ignore', 'pipe', 'ipc'] as const;
    this.child = fork(new URL('./child.js', import.meta.url), {
      cwd,
      env: { ...process.env, JPY_SESSION_NAME: name, ...env },
      execArgv,
      signal,
      stdio: [...stdio],
    });
    const recorder = new Recorder();
    this.child.on('message', (message: Broadcast) => {
      if (message.parent) recorder.record(cells[Number(message.parent.msg_id)], message);
      if (message.content.execution_state === 'idle') this.onIdle();
    });
    let log = '';
    this.child.stderr!.on('data', (chunk) => (log = (log + chunk).slice(-10_000)));
    this.death = new Promise((resolve) => {
      this.child.on('error', (error) => resolve(`The kernel stopped: ${error.message}.`));
      this.child.on('exit', (code, cause) =>
        resolve(`The kernel ended (${cause ?? `exit code ${code}`}). ${/^.*error\b.*$/im.exec(log)?.[0] ?? ''}`.trim()),
      );
    });
  }

  /** Resolves when the cell has ended, with a reason if the kernel has too. */
  execute(index: number): Promise<string | void> {
    const header = { msg_id: String(index), msg_type: 'execute_request' };
    const request: Request = { header, content: { code: this.cells[index].source }, buffers: [] };
    this.child.send(request, () => {});
    return Promise.race([this.death, new Promise<void>((resolve) => (this.onIdle = resolve))]);
  }

  async close(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    const timer = setTimeout(() => this.child.kill('SIGKILL'), EXIT_PATIENCE_MS);
    await this.death;
    clearTimeout(timer);
    this.child.stderr!.destroy();
  }
}
