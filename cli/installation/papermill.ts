import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { writeAtomically } from '../../src/runs/atomic.js';
import { packagePath } from '../../kernel/package.js';
import { findPython, pythonOf } from './python.js';

const MODULE = 'plummet_papermill';
const METADATA = `${MODULE}-1.dist-info`;

/** Prints whether a Python has papermill, and the folder into which `pip install` would put a package. */
const PROBE = `
import importlib.util, json, os, site, sys, sysconfig
own = sysconfig.get_path('purelib')
private = sys.prefix != sys.base_prefix or os.access(own, os.W_OK)
print(json.dumps([importlib.util.find_spec('papermill') is not None, own if private else site.getusersitepackages()]))`;

/**
 * The folder of Python packages for the translator. An environment that is named gets it in any case,
 * since papermill may come later. Otherwise it goes only to a Python that has papermill.
 */
export function translatorFolder(prefix?: string): string | undefined {
  const pythons = prefix ? [pythonOf(prefix), join(prefix, 'python.exe')] : [besidePapermill(), findPython()?.command];
  for (const python of pythons.filter((python) => python !== undefined)) {
    const { status, stdout } = spawnSync(python, ['-c', PROBE], { encoding: 'utf8' });
    if (status !== 0) continue;
    const [hasPapermill, folder] = JSON.parse(stdout.trim().split('\n').at(-1)!) as [boolean, string];
    if (hasPapermill || prefix) return folder;
  }
  return undefined;
}

/** pipx and uv link the command from an environment of its own. */
function besidePapermill(): string | undefined {
  const command = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => [join(folder, 'papermill'), join(folder, 'papermill.exe')])
    .find(existsSync);
  return command && pythonOf(dirname(dirname(realpathSync(command))));
}

/** Writes it as an installed package, which needs no pip and no network, and which `pip uninstall` removes. */
export function installTranslator(folder: string): string {
  writeAtomically(translatorFiles().map(([name, text]) => [join(folder, name), text]));
  return join(folder, `${MODULE}.py`);
}

export function translatorIsCurrent(folder: string): boolean {
  const read = (path: string): string | undefined => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);
  return translatorFiles().every(([name, text]) => read(join(folder, name)) === text);
}

function translatorFiles(): [name: string, text: string][] {
  const files = {
    [`${MODULE}.py`]: readFileSync(packagePath('cli', 'installation', `${MODULE}.py`), 'utf8'),
    [`${MODULE}.json`]: JSON.stringify([process.execPath, packagePath('dist', 'kernel', 'runner', 'papermill.js')]),
    [`${METADATA}/METADATA`]: 'Metadata-Version: 2.1\nName: plummet-papermill\nVersion: 1\n',
    [`${METADATA}/entry_points.txt`]: `[papermill.engine]\nplummet = ${MODULE}:Engine\n`,
  };
  const record = `${METADATA}/RECORD`;
  return Object.entries({ ...files, [record]: [...Object.keys(files), record].map((name) => `${name},,\n`).join('') });
}
