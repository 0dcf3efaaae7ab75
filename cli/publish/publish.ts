import { join } from 'node:path';
import { cacheFolder } from '../../src/runs/environment.js';
import type { Assignments } from '../../kernel/runner/assignments.js';
import { packagePath } from '../../kernel/package.js';
import { executeNotebook } from '../../kernel/runner/execute.js';
import { Destination } from './destination.js';
import { bundlesOf } from './figures.js';
import { chooseInputs, tracingReads } from './inputs.js';
import { MANIFEST_FILE, serializeManifest, SITE_FORMAT, SITE_VERSION, type PublishedNotebook } from './manifest.js';
import { writeNotebookFiles, type Execution } from './notebook-files.js';
import { drawOwnCharts } from './own-charts.js';
import { siteAssets } from './pages/assets.js';
import { indexPage } from './pages/index-page.js';
import { notebookPage } from './pages/notebook-page.js';
import { currentProvenance, type Provenance } from './provenance.js';
import { readSources, type Source } from './sources.js';
import { together } from './together.js';

export interface PublishOptions {
  out: string;
  set?: Assignments;
  signal?: AbortSignal;
  report(line: string): void;
}

/**
 * Executes notebooks and writes their site; returns the path of its index.
 * Each page can be read as soon as its notebook has run. A previous site is replaced only when all have.
 */
export async function publish(paths: string[], { out, set = {}, signal, report }: PublishOptions): Promise<string> {
  const sources = await readSources(paths, set);
  const assets = siteAssets();
  const provenance = currentProvenance();
  const siblings = sources.map(({ name }) => name);
  const finished = new Map<string, PublishedNotebook>();
  const site = new Destination(
    out,
    sources.map(({ path }) => path),
  );

  const publishOne = async (source: Source, stop: AbortSignal): Promise<void> => {
    report(`Running ${source.name}`);
    const execution = await execute(source, stop);
    for (const path of execution.inputs.files.values())
      report(`${source.name} reads ${path}, which is published with it`);
    for (const path of execution.inputs.leftOut)
      report(`${source.name} reads ${path}, which is NOT published: verify needs it there`);
    const published = await writeNotebookFiles(site, source, execution);
    site.write(published.page, notebookPage({ notebook: execution.notebook, published, siblings, provenance }));
    finished.set(source.name, published);
    writeIndex(site, provenance, siblings, finished);
    if (!site.guarded || finished.size === sources.length) site.install();
    report(`Finished ${source.name} in ${published.seconds} s: ${join(site.folder, published.page)}`);
  };

  try {
    for (const [path, content] of assets) site.write(path, content);
    await together(sources, publishOne, signal);
    return join(site.target, 'index.html');
  } catch (error) {
    if (site.guarded) report(`The previous site in ${out} is unchanged.`);
    throw error;
  } finally {
    site.close();
  }
}

async function execute(source: Source, signal: AbortSignal): Promise<Execution> {
  const start = performance.now();
  const { result: notebook, reads } = await tracingReads((env) =>
    executeNotebook(source.notebook, {
      cwd: source.folder,
      name: source.path,
      parameters: source.overrides,
      env,
      signal,
    }),
  );
  await drawOwnCharts(notebook.cells.flatMap(bundlesOf), source.path);
  const inputs = chooseInputs({ ...source, notebook }, reads, [
    cacheFolder(),
    packagePath('dist'),
    packagePath('data'),
  ]);
  return { notebook, inputs, seconds: (performance.now() - start) / 1000 };
}

function writeIndex(
  site: Destination,
  provenance: Provenance,
  names: string[],
  finished: Map<string, PublishedNotebook>,
): void {
  const content = {
    format: SITE_FORMAT,
    version: SITE_VERSION,
    ...provenance,
    notebooks: names.flatMap((name) => finished.get(name) ?? []),
    pending: names.filter((name) => !finished.has(name)),
  } as const;
  site.write('index.html', indexPage(content));
  site.write(MANIFEST_FILE, serializeManifest({ ...content, files: site.hashes }));
}
