// What a site carries so that anyone can run it again: Plummet itself, and the versions of all that it needs.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packagePath, version } from '../../../kernel/package.js';
import type { Source } from '../sources.js';
import { entryOf, lockedTree, OWN_FOLDER, type Locked } from './lock.js';
import { packInstallation } from './package.js';

export const KIT = {
  project: 'rerun/package.json',
  lock: 'rerun/package-lock.json',
  guide: 'rerun/README.md',
  /** Appears when a reader follows the guide, and is no part of the site. */
  modules: 'rerun/node_modules',
};

export const tarballOf = (release: string): string => `rerun/plummet-${release}.tgz`;

export const integrityOf = (tarball: Buffer): string =>
  `sha512-${createHash('sha512').update(tarball).digest('base64')}`;

interface Project {
  dependencies: Record<string, string>;
  [other: string]: unknown;
}

/** The kit's package.json. `extras` are the other packages that the notebooks import. */
export function projectOf(release: string, extras: Record<string, string>): Project {
  return {
    name: 'plummet-rerun',
    private: true,
    scripts: { verify: `node ${OWN_FOLDER}/dist/cli/main.js verify ..` },
    dependencies: { ...extras, plummet: `file:plummet-${release}.tgz` },
  };
}

export function guideOf(versions: Record<string, string>): string {
  return `# Running this site again

The site holds the build of Plummet ${versions.plummet} that made it, and a lock file for every package that this needs.
With Node (it was made with ${versions.node}) and the npm registry, run in the site's folder:

\`\`\`sh
cd rerun
npm ci --ignore-scripts
npm run verify
\`\`\`

This checks every file, solves every run again and compares the numbers. It takes about as long as the notebooks do, and
ends by saying what it could not check.

**It runs the site's code with your rights, and the site then vouches for itself.** To check a site that you do not
trust, use a Plummet of your own: \`plummet verify SITE\`, or \`plummet verify SITE --hashes-only\` to run none of its code.

To change a notebook, copy it from \`notebooks/\` into a copy of its folder in \`inputs/\`, if it has one. Then, in \`rerun\`:

\`\`\`sh
node ${OWN_FOLDER}/dist/cli/main.js run PATH/TO/NOTEBOOK.ipynb --out PATH/TO/RESULTS
\`\`\`

Install Plummet from \`${tarballOf(versions.plummet)}\`, never by its name: on npm that name is not this project's.
To cite this site, see \`CITATION.cff\`.
`;
}

/** By path in the site. `warn` hears if the versions cannot be locked. */
export async function kitFiles(
  sources: Source[],
  versions: Record<string, string>,
  warn: (line: string) => void,
): Promise<Map<string, string | Buffer>> {
  const tarball = await packInstallation();
  const { dependencies, bin, engines, license } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const locked = lockedTree(sources.flatMap(importsOf));
  if (!locked) {
    warn(
      'npm has no lock file for this installation, so the site locks no versions but its own Plummet, and readers need ' +
        '"npm install" in place of "npm ci". To mend that, install Plummet into a project with npm and publish again.',
    );
  }
  for (const name of Object.keys(dependencies)) {
    const entry = locked && entryOf(locked.tree, name);
    if (!entry || entry.version === versions[name]) continue;
    warn(
      `${name} ${versions[name]} is installed, but npm's lock file has ${entry.version}. The site takes the former.`,
    );
    Object.assign(entry, { version: versions[name], integrity: undefined });
  }
  const project = projectOf(version, locked?.extras ?? {});
  const resolved = project.dependencies.plummet;
  const own: Locked = { version, resolved, integrity: integrityOf(tarball), license, dependencies, bin, engines };
  const packages = { '': { dependencies: project.dependencies }, [OWN_FOLDER]: own, ...locked?.tree };
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
  return new Map<string, string | Buffer>([
    [tarballOf(version), tarball],
    [KIT.project, json(project)],
    [KIT.lock, json({ name: 'plummet-rerun', lockfileVersion: 3, requires: true, packages })],
  ]);
}

function importsOf({ notebook }: Source): string[] {
  const code = notebook.cells.flatMap((cell) => (cell.cell_type === 'code' ? [cell.source] : [])).join('\n');
  return [...code.matchAll(/\b(?:from|import|require)[\s(]*['"]((?:@[\w.-]+\/)?\w[\w.-]*)/g)].map(([, name]) => name);
}
