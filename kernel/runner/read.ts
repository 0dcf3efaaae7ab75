import * as z from 'zod';
import { decodeText, parseJson } from '../../src/cases/text.js';
import { InputError } from '../../src/errors.js';
import { readBounded } from '../../src/runs/case-file.js';
import type { Notebook } from './notebook.js';

const MAX_BYTES = 50 * 2 ** 20;
const MAX_DEPTH = 100;
const MAX_CELLS = 10_000;

const lines = z.array(z.string()).transform((parts) => parts.join(''));
const text = z.union([z.string(), lines], 'expected text');
const metadata = z.record(z.string(), z.unknown()).default({});
const count = z.int().nullable().default(null);

/** Every rendering but JSON may be stored as a list of lines. */
const bundle = z
  .record(z.string(), z.unknown())
  .transform((data) =>
    Object.fromEntries(
      Object.entries(data).map(([type, value]) => [
        type,
        /[/+]json$/.test(type) ? value : (lines.safeParse(value).data ?? value),
      ]),
    ),
  );

const output = z.discriminatedUnion('output_type', [
  z.object({ output_type: z.literal('stream'), name: z.enum(['stdout', 'stderr']), text }),
  z.object({ output_type: z.literal('display_data'), data: bundle, metadata }),
  z.object({ output_type: z.literal('execute_result'), data: bundle, metadata, execution_count: count }),
  z.object({ output_type: z.literal('error'), ename: z.string(), evalue: z.string(), traceback: z.array(z.string()) }),
]);

const common = {
  id: z.string().optional(),
  metadata: z.looseObject({ tags: z.array(z.string()).optional() }).default({}),
  source: text,
};

const cell = z.discriminatedUnion('cell_type', [
  z.object({ cell_type: z.literal('code'), ...common, execution_count: count, outputs: z.array(output).default([]) }),
  z.object({ cell_type: z.enum(['markdown', 'raw']), ...common, attachments: z.record(z.string(), bundle).optional() }),
]);

const notebook = z.object({
  nbformat: z.literal(4, 'expected 4. Open the file in JupyterLab and save it again'),
  nbformat_minor: z.int().min(0).default(4),
  metadata,
  cells: z.array(z.unknown()).max(MAX_CELLS, `more than the limit of ${MAX_CELLS}`),
});

/** Reads and checks an .ipynb file. */
export async function readNotebook(path: string): Promise<Notebook> {
  const check = <T>(schema: z.ZodType<T>, value: unknown, ...place: string[]): T => {
    const result = schema.safeParse(value);
    if (result.success) return result.data;
    const [issue] = result.error.issues;
    throw new InputError(
      `${[`${path} is not a usable notebook`, ...place, issue.path.join('.'), issue.message].filter(Boolean).join(': ')}.`,
    );
  };
  const { cells, ...rest } = check(
    notebook,
    parseJson(decodeText(await readBounded(path, MAX_BYTES), path), path, MAX_DEPTH),
  );
  return { cells: cells.map((value, index) => check(cell, value, `cell ${index + 1}`)), ...rest };
}

/** The text of an .ipynb file, with sources as lists of lines, as Jupyter writes them. */
export function serializeNotebook({ cells, ...rest }: Notebook): string {
  const stored = cells.map((cell) => ({ ...cell, source: cell.source.split(/(?<=\n)/).filter(Boolean) }));
  return `${JSON.stringify({ cells: stored, ...rest }, null, 1)}\n`;
}
