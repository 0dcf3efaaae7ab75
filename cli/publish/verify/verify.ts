import { join } from 'node:path';
import type { Notebook } from '../../../kernel/runner/notebook.js';
import { readNotebook } from '../../../kernel/runner/read.js';
import { CITATION_FILE } from '../kit/citation.js';
import { KIT } from '../kit/kit.js';
import { MANIFEST_FILE, readManifest, type Manifest, type PublishedNotebook } from '../manifest.js';
import { INDEX_PAGE, RERUN_PAGE } from '../pages/addresses.js';
import { indexPage } from '../pages/index-page.js';
import { notebookPage } from '../pages/notebook-page.js';
import { rerunPage } from '../pages/rerun-page.js';
import { currentProvenance } from '../provenance.js';
import { together } from '../together.js';
import { checkBuild, checkGuide } from './build.js';
import { checkCopies } from './copies.js';
import { brief, Findings } from './findings.js';
import { checkHashes, filesOf } from './hashes.js';
import { checkPage } from './pages.js';
import { rerun } from './rerun.js';

export interface VerifyOptions {
  hashesOnly?: boolean;
  /** Relative. */
  tolerance: number;
  signal?: AbortSignal;
  report(line: string): void;
}

/** Checks a published site. No code runs unless every file is as the manifest says. */
export async function verify(site: string, options: VerifyOptions): Promise<Findings> {
  const { hashesOnly, tolerance, signal, report } = options;
  const { manifest, intact } = readManifest(site);
  const found = new Findings();
  found.problems.push(
    ...(intact ? [] : [`${MANIFEST_FILE} has been altered: it does not match its checksum.`]),
    ...manifest.pending.map((name) => `${name} was never finished. Publish the site again.`),
    ...checkHashes(site, manifest),
  );
  if (found.problems.length > 0) return found;
  report(`All ${Object.keys(manifest.files).length} files match their hashes.`);
  if (hashesOnly) return found;

  const executed = new Map<string, Notebook>();
  for (const { name, notebook } of manifest.notebooks) executed.set(name, await readNotebook(join(site, notebook)));
  const { sameBuild, exactly } = await checkFrame(found, site, manifest, executed);
  report(
    "This will now run the site's code on your machine, with your rights and without the cache. --hashes-only runs none.",
  );
  report(`Tolerances: ${brief(tolerance)} relative, and for each run the accuracy of its resolution.`);

  const siblings = manifest.notebooks.map(({ name }) => name);
  const firstRelease = manifest.version === 1;
  let differs = false;
  const verifyOne = async (published: PublishedNotebook, stop: AbortSignal): Promise<void> => {
    report(`Running ${published.name}`);
    const stored = executed.get(published.name)!;
    const own = await rerun({ site, published, stored, tolerance, sameBuild, firstRelease, signal: stop });
    differs ||= own.problems.length > 0;
    own.problems.push(...(await checkCopies(site, published, stored)));
    const page = await notebookPage({ notebook: stored, published, siblings, provenance: manifest });
    own.add(checkPage(site, published.page, page, exactly));
    if (published.results.some(({ origin }) => origin === 'recorded'))
      own.unchecked.push(`${published.notebook}: recorded runs were read, not computed again.`);
    report(summaryOf(published.name, own, tolerance));
    found.add(own);
  };
  await together(manifest.notebooks, verifyOne, signal);
  if (differs && !sameBuild) found.problems.push(otherBuildAdvice(manifest));
  return found;
}

/** Checks all that belongs to no one notebook. `exactly` tells whether pages must be rendered byte for byte alike. */
async function checkFrame(
  found: Findings,
  site: string,
  manifest: Manifest,
  executed: Map<string, Notebook>,
): Promise<{ sameBuild: boolean; exactly: boolean }> {
  const installed = currentProvenance().versions;
  const { found: origin, sameBuild } = checkBuild(site, manifest, installed.build);
  found.add(origin);
  const libraries = Object.keys(installed).filter((name) => !['node', 'v8', 'build', 'plummet'].includes(name));
  const others = libraries.filter((name) => manifest.versions[name] !== installed[name]);
  const exactly = sameBuild && others.length === 0;
  if (sameBuild && !exactly)
    found.unchecked.push(
      `The pages' layout and typeset maths, since they were made with another ${others.join(', ')}.`,
    );

  const kit = manifest.version > 1 ? [RERUN_PAGE, CITATION_FILE, KIT.project, KIT.lock, KIT.guide] : [];
  const known = new Set([INDEX_PAGE, ...kit, ...filesOf(manifest)]);
  const strays = Object.keys(manifest.files).filter(
    (file) => !known.has(file) && !/^(assets\/|rerun\/[^/]+\.tgz$)/.test(file),
  );
  found[sameBuild ? 'problems' : 'unchecked'].push(...strays.map((file) => `${file} belongs to no notebook.`));

  found.add(checkPage(site, INDEX_PAGE, await indexPage(manifest, executed), exactly));
  if (sameBuild) {
    found.problems.push(...checkGuide(site, manifest));
    if (!Object.hasOwn(manifest.files, RERUN_PAGE)) found.problems.push(`${RERUN_PAGE} is missing.`);
    else found.add(checkPage(site, RERUN_PAGE, await rerunPage(manifest), exactly));
  }
  return { sameBuild, exactly };
}

function summaryOf(name: string, { problems, count, largest }: Findings, tolerance: number): string {
  if (problems.length > 0) return `${name}: differs`;
  const difference = largest
    ? `the largest difference is ${brief(largest.size)}, where ${brief(largest.allowed)} is allowed (${largest.where})`
    : `the largest difference is 0, where at least ${brief(tolerance)} is allowed`;
  return `${name}: ${count.toLocaleString('en-US')} numbers agree; ${difference}`;
}

function otherBuildAdvice({ version, versions, commit }: Manifest): string {
  const source = commit ? `commit ${commit.hash.slice(0, 10)}` : `release ${versions.plummet}`;
  const remedy =
    version === 1
      ? `verify with Plummet's ${source} on Node ${versions.node}`
      : `verify with the site's own package, as ${RERUN_PAGE} explains`;
  return (
    'Another build of Plummet published this site. Either the site was altered, or this build computes these numbers ' +
    `differently, by more than their accuracy. To tell which, ${remedy}.`
  );
}
