import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { sha256 } from '../../../src/runs/cache/entry.js';
import { guideOf, integrityOf, KIT, projectOf, tarballOf } from '../kit/kit.js';
import { entryOf, OWN_FOLDER, type Tree } from '../kit/lock.js';
import { buildOf, unpack } from '../kit/package.js';
import { MANIFEST_FILE, type Manifest } from '../manifest.js';
import { assetPath } from '../pages/assets.js';
import { Findings } from './findings.js';
import { checkFirstRelease } from './first-release.js';
import { differingAssets } from './hashes.js';

interface Origin {
  found: Findings;
  /** Whether the site's package is this installation's build. */
  sameBuild: boolean;
}

/**
 * Holds a site's scripts and styles, its kit and the manifest's `versions` to the package that it carries.
 * That package, and not the manifest's word, tells whether `installed` is the build that published it.
 */
export function checkBuild(site: string, manifest: Manifest, installed: string): Origin {
  if (manifest.version === 1) return { found: checkFirstRelease(manifest), sameBuild: false };
  const found = new Findings();
  const tarball = Object.keys(manifest.files).find((file) => /^rerun\/[^/]+\.tgz$/.test(file));
  try {
    if (tarball === undefined) throw new Error('there is no packed Plummet');
    const build = checkAgainst(found, site, manifest, tarball);
    if (build !== installed) {
      found.unchecked.push(
        `${tarball} is another build of Plummet than this one. The scripts in assets/ are that package's, but it ` +
          "may itself have been altered, and so may the pages' layout and typeset maths.",
      );
    }
    return { found, sameBuild: build === installed };
  } catch (error) {
    found.problems.push(`The files in rerun/ are damaged or missing: ${(error as Error).message}.`);
    return { found, sameBuild: false };
  }
}

/** Returns the package's build. */
function checkAgainst({ problems }: Findings, site: string, { files, versions }: Manifest, tarball: string): string {
  const read = (file: string): Buffer => {
    if (!Object.hasOwn(files, file)) throw new Error(`there is no ${file}`);
    return readFileSync(join(site, file));
  };
  const packed = unpack(join(site, tarball));
  const { version, dependencies } = JSON.parse(String(packed.get('package.json')));
  const tree = JSON.parse(String(read(KIT.lock))).packages as Tree;
  const build = buildOf(packed);

  const assets = [...packed].flatMap(([file, content]) =>
    assetPath(file) ? [[assetPath(file), sha256(content)]] : [],
  );
  problems.push(...differingAssets(files, Object.fromEntries(assets), `the package ${tarball}`));

  const isLocked = Object.keys(tree).length > 2;
  const locked = Object.keys(dependencies).map((name) => [
    name,
    isLocked ? entryOf(tree, name)?.version : versions[name],
  ]);
  const { node, v8 } = versions;
  const actual: Record<string, string> = { ...Object.fromEntries(locked), plummet: version, build, node, v8 };
  for (const name of Object.keys({ ...actual, ...versions }).filter((name) => actual[name] !== versions[name])) {
    problems.push(
      `${MANIFEST_FILE}: versions.${name} is ${versions[name] ?? 'missing'}, but the site's package and lock file have ` +
        `${actual[name] ?? 'no such thing'}.`,
    );
  }

  const project = JSON.parse(String(read(KIT.project)));
  const expected = projectOf(version, project.dependencies);
  const fetched = Object.entries(tree).find(([folder, { resolved }]) => resolved && folder !== OWN_FOLDER);
  const own = tree[OWN_FOLDER];
  if (own?.integrity !== integrityOf(read(tarballOf(version))) || own.resolved !== expected.dependencies.plummet)
    problems.push(`${KIT.lock} does not lock ${tarball}.`);
  if (fetched) problems.push(`${KIT.lock} takes ${fetched[0]} from ${fetched[1].resolved}, not from your registry.`);
  if (!isDeepStrictEqual(project, expected)) problems.push(`${KIT.project} is not what Plummet writes.`);
  return build;
}

export function checkGuide(site: string, { files, versions }: Manifest): string[] {
  const isSame = Object.hasOwn(files, KIT.guide) && readFileSync(join(site, KIT.guide), 'utf8') === guideOf(versions);
  return isSame ? [] : [`${KIT.guide} is not what Plummet writes for the manifest's versions.`];
}
