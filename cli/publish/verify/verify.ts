import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CellError, executeNotebook } from '../../../kernel/runner/execute.js';
import type { Notebook } from '../../../kernel/runner/notebook.js';
import { readNotebook } from '../../../kernel/runner/read.js';
import { MANIFEST_FILE, readManifest, type Manifest, type PublishedNotebook } from '../manifest.js';
import { indexPage } from '../pages/index-page.js';
import { notebookPage } from '../pages/notebook-page.js';
import { currentProvenance } from '../provenance.js';
import { together } from '../together.js';
import { checkHashes } from './hashes.js';
import { compareTexts, FIELD_TOLERANCE, type Check } from './numbers.js';
import { compareOutputs, varies, VARIES_TAG } from './outputs.js';

export interface VerifyOptions {
  hashesOnly?: boolean;
  /** Relative. */
  tolerance: number;
  signal?: AbortSignal;
  report(line: string): void;
}

/** Checks a published site, and returns what is wrong with it. No code runs unless every file is as published. */
export async function verify(site: string, options: VerifyOptions): Promise<string[]> {
  const { hashesOnly, tolerance, signal, report } = options;
  const { manifest, intact } = readManifest(site);
  const problems = [
    ...(intact ? [] : [`${MANIFEST_FILE} has been altered: it does not match its checksum.`]),
    ...manifest.pending.map((name) => `${name} was never finished. Publish the site again.`),
    ...checkHashes(site, manifest),
  ];
  if (problems.length > 0) return problems;
  report(`All ${Object.keys(manifest.files).length} files match their hashes.`);
  if (hashesOnly) return [];

  report(
    "This will now run the site's code on your machine, with your rights and without the cache. --hashes-only runs none.",
  );
  report(
    `Tolerances: ${tolerance.toExponential()} relative; for fields, ${Math.max(tolerance, FIELD_TOLERANCE).toExponential()} of the largest value; for printed decimals, their last digit.`,
  );
  const sameBuild = rendersAlike(manifest);
  if (sameBuild) problems.push(...checkPage(site, 'index.html', indexPage(manifest)));
  else
    report(
      `Another build of Plummet (${manifest.versions.plummet}) published this site, so its pages are checked by hash alone.`,
    );

  const verifyOne = async (published: PublishedNotebook, stop: AbortSignal): Promise<void> => {
    report(`Running ${published.name}`);
    const stored = await readNotebook(join(site, published.notebook));
    const checks = await rerun(site, published, stored, stop).then(
      (fresh) => compareOutputs({ site, published, stored, fresh, tolerance }),
      (error): Check[] => failedRun(error),
    );
    const found = checks.flatMap(({ problem }) => problem ?? []);
    if (sameBuild && found.length === 0)
      found.push(...checkPage(site, published.page, pageFrom(manifest, published, stored)));
    problems.push(...found);
    report(found.length > 0 ? `${published.name}: differs` : agreement(published, stored, checks));
  };
  await together(manifest.notebooks, verifyOne, signal);
  return problems;
}

/** Runs a notebook in a scratch folder with copies of its inputs, so that it cannot alter the site by accident. */
async function rerun(
  site: string,
  published: PublishedNotebook,
  stored: Notebook,
  signal: AbortSignal,
): Promise<Notebook> {
  const scratch = mkdtempSync(join(tmpdir(), 'plummet-verify-'));
  try {
    const cwd = join(scratch, published.folder);
    mkdirSync(cwd, { recursive: true });
    for (const file of published.inputs) cpSync(join(site, file), join(scratch, file), { dereference: true });
    // Other packages that the notebook imports are taken from where verify was started.
    if (existsSync('node_modules')) symlinkSync(resolve('node_modules'), join(scratch, 'node_modules'), 'junction');
    return await executeNotebook(stored, { cwd, name: published.notebook, env: { PLUMMET_CACHE: 'off' }, signal });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function failedRun(error: unknown): Check[] {
  if (error instanceof CellError) return [{ count: 0, problem: error.message }];
  throw error;
}

function pageFrom(manifest: Manifest, published: PublishedNotebook, notebook: Notebook): string {
  return notebookPage({
    notebook,
    published,
    siblings: manifest.notebooks.map(({ name }) => name),
    provenance: manifest,
  });
}

/** A page must be just what its notebook gives, or it could state other numbers. */
function checkPage(site: string, page: string, expected: string): string[] {
  const actual = readFileSync(join(site, page), 'utf8');
  if (actual === expected) return [];
  const withoutTags = (html: string): string => html.replace(/<[^<>]*>/g, ' ');
  const { problem } = compareTexts(withoutTags(actual), withoutTags(expected), 0);
  return [`${page} is not what the executed notebooks give${problem ? `: ${problem}` : ''}.`];
}

/** Whether this installation renders pages just as the publisher's did. */
function rendersAlike({ versions }: Manifest): boolean {
  const current = currentProvenance().versions;
  return ['build', 'katex', '@vscode/markdown-it-katex', 'markdown-it', 'highlight.js', 'xss'].every(
    (name) => versions[name] === current[name],
  );
}

function agreement({ name, results }: PublishedNotebook, stored: Notebook, checks: Check[]): string {
  const count = checks.reduce((sum, check) => sum + check.count, 0);
  const skipped = stored.cells.flatMap((cell, index) => (varies(cell) ? [index + 1] : []));
  return [
    `${name}: ${count.toLocaleString('en-US')} numbers agree`,
    ...(results.some(({ origin }) => origin === 'recorded') ? ['recorded runs were read, not computed again'] : []),
    ...(skipped.length > 0 ? [`cells tagged "${VARIES_TAG}" were not compared: ${skipped.join(', ')}`] : []),
  ].join('; ');
}
