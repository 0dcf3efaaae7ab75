import { join } from 'node:path';
import { cacheFolder } from '../../src/runs/environment.js';
import type { Assignments } from '../../kernel/runner/assignments.js';
import { packagePath } from '../../kernel/package.js';
import { executeNotebook } from '../../kernel/runner/execute.js';
import type { Notebook } from '../../kernel/runner/notebook.js';
import { Destination } from './destination.js';
import { bundlesOf } from './figures.js';
import { chooseInputs, tracingReads } from './inputs.js';
import { writeIntroduction } from './introduction.js';
import { CITATION_FILE, citationOf } from './kit/citation.js';
import { guideOf, KIT, kitFiles } from './kit/kit.js';
import {
  MANIFEST_FILE,
  serializeManifest,
  SITE_FORMAT,
  SITE_VERSION,
  type Introduction,
  type PublishedNotebook,
} from './manifest.js';
import { writeNotebookFiles, type Execution } from './notebook-files.js';
import { drawOwnCharts } from './own-charts.js';
import { INDEX_PAGE, RERUN_PAGE } from './pages/addresses.js';
import { siteAssets } from './pages/assets.js';
import { faultsOf, survey, type Survey } from './pages/faults.js';
import { indexPage } from './pages/index-page.js';
import { notebookPage } from './pages/notebook-page.js';
import { rerunPage } from './pages/rerun-page.js';
import { currentProvenance, type Provenance } from './provenance.js';
import { watchingSolves } from './runs/watch.js';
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
  const executed = new Map<string, Notebook>();
  let introduction: Introduction | undefined;
  const surveys = new Map<string, Survey>();
  const site = new Destination(
    out,
    sources.map(({ path }) => path),
  );

  const publishOne = async (source: Source, stop: AbortSignal): Promise<void> => {
    report(`Running ${source.name}`);
    const execution = await execute(source, siblings, stop);
    for (const path of execution.inputs.files.values())
      report(`${source.name} reads or links to ${path}, which is published with it`);
    for (const path of execution.inputs.leftOut)
      report(`${source.name} reads ${path}, which is NOT published: verify needs it there`);
    await (writing = writing.then(() => write(source, execution)));
  };
  // One at a time, so that the last index to be written is that of all notebooks.
  let writing = Promise.resolve();
  const write = async (source: Source, execution: Execution): Promise<void> => {
    const published = await writeNotebookFiles(site, source, execution);
    const page = await notebookPage({ notebook: execution.notebook, published, siblings, provenance });
    site.write(published.page, page);
    surveys.set(published.page, survey(page));
    finished.set(source.name, published);
    executed.set(source.name, execution.notebook);
    const index = await writeIndex(site, { ...provenance, introduction }, siblings, finished, executed);
    surveys.set(INDEX_PAGE, survey(index));
    if (!site.guarded || finished.size === sources.length) site.install();
    report(`Finished ${source.name} in ${published.seconds} s: ${join(site.folder, published.page)}`);
  };

  try {
    const kit = await kitFiles(sources, provenance.versions, (line) => report(`Warning: ${line}`));
    for (const [path, content] of [...assets, ...kit]) site.write(path, content);
    site.write(KIT.guide, guideOf(provenance.versions));
    site.write(RERUN_PAGE, await rerunPage(provenance));
    site.write(CITATION_FILE, citationOf(sources, provenance));
    introduction = writeIntroduction(site, paths, siblings, report);
    await together(sources, publishOne, signal);
    for (const fault of faultsOf(surveys)) report(`Warning: ${fault}`);
    return join(site.target, INDEX_PAGE);
  } catch (error) {
    if (site.guarded) report(`The previous site in ${out} is unchanged.`);
    throw error;
  } finally {
    site.close();
  }
}

async function execute(source: Source, siblings: string[], signal: AbortSignal): Promise<Execution> {
  const start = performance.now();
  const options = { cwd: source.folder, name: source.path, parameters: source.overrides, signal };
  const { result, reads } = await tracingReads((env) =>
    watchingSolves((execArgv) => executeNotebook(source.notebook, { ...options, env, execArgv })),
  );
  const { result: notebook, solved } = result;
  await drawOwnCharts(notebook.cells.flatMap(bundlesOf), source.path);
  const inputs = chooseInputs({ ...source, notebook, siblings }, reads, [
    cacheFolder(),
    packagePath('dist'),
    packagePath('data'),
  ]);
  return { notebook, inputs, runs: solved.map(({ run }) => run), seconds: (performance.now() - start) / 1000 };
}

/** Writes the manifest too. Returns the index. */
async function writeIndex(
  site: Destination,
  frame: Provenance & { introduction?: Introduction },
  names: string[],
  finished: Map<string, PublishedNotebook>,
  executed: Map<string, Notebook>,
): Promise<string> {
  const content = {
    format: SITE_FORMAT,
    version: SITE_VERSION,
    ...frame,
    notebooks: names.flatMap((name) => finished.get(name) ?? []),
    pending: names.filter((name) => !finished.has(name)),
  } as const;
  const page = await indexPage(content, executed);
  site.write(INDEX_PAGE, page);
  site.write(MANIFEST_FILE, serializeManifest({ ...content, files: site.hashes }));
  return page;
}
