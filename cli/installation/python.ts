import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ownDataFolder } from './jupyter.js';
import { packagePath } from '../../kernel/package.js';

export const LAB_REQUIREMENTS = ['jupyterlab==4.6.6', 'jupyter_server==2.21.2', 'jupyter_client==8.10.0'];

const OLDEST_PYTHON = [3, 10];
const WINDOWS = process.platform === 'win32';

export const NO_PYTHON =
  `JupyterLab needs Python ${OLDEST_PYTHON.join('.')} or later, and none was found. ` +
  'Install it, or name it in PLUMMET_PYTHON. The commands solve, run and publish work without it.';

/** A checkout keeps its own. An installed package may be read-only, so the user's data folder holds it. */
export function environmentFolder(): string {
  if (process.env.PLUMMET_VENV) return resolve(process.env.PLUMMET_VENV);
  return existsSync(packagePath('tsconfig.json')) ? packagePath('.venv') : join(ownDataFolder(), 'venv');
}

export function pythonOf(environment: string): string {
  return WINDOWS ? join(environment, 'Scripts', 'python.exe') : join(environment, 'bin', 'python');
}

/** The first recent enough Python of this machine. */
export function findPython(): { command: string; version: string } | undefined {
  const [major, minor] = OLDEST_PYTHON;
  for (const command of process.env.PLUMMET_PYTHON ? [process.env.PLUMMET_PYTHON] : ['python3', 'python', 'py']) {
    const found = /^Python ((\d+)\.(\d+)\S*)/.exec(
      spawnSync(command, ['--version'], { encoding: 'utf8' }).stdout ?? '',
    );
    if (found && Number(found[2]) === major && Number(found[3]) >= minor) return { command, version: found[1] };
  }
  return undefined;
}

/** The requirements, each `name` or `name==version`, that an environment lacks. It starts no Python, so it is quick. */
export function missingRequirements(environment: string, requirements: string[]): string[] {
  if (!existsSync(pythonOf(environment))) return requirements;
  const list = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);
  const libraries = WINDOWS ? ['Lib'] : list(join(environment, 'lib')).map((name) => join('lib', name));
  const installed = libraries
    .flatMap((library) => list(join(environment, library, 'site-packages')))
    .map((name) => name.toLowerCase());
  return requirements.filter((requirement) => {
    const [name, version] = requirement.toLowerCase().replaceAll('-', '_').split('==');
    return !installed.some((entry) => entry.startsWith(version ? `${name}-${version}.dist-info` : `${name}-`));
  });
}

/** Makes or completes the private virtual environment, and returns its Python. */
export function ensureEnvironment(requirements: string[]): string {
  const folder = environmentFolder();
  const missing = missingRequirements(folder, requirements);
  if (missing.length === 0) return pythonOf(folder);
  if (lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink())
    throw new Error(
      `${folder} is a link, so it is left alone, but it lacks ${missing.join(', ')}. Install them, or remove the link.`,
    );

  if (missingRequirements(folder, ['pip']).length > 0) createEnvironment(folder);
  console.error(`Installing ${missing.join(', ')} into ${folder}`);
  if (
    !succeeds(pythonOf(folder), [
      '-I',
      '-m',
      'pip',
      'install',
      '--quiet',
      '--disable-pip-version-check',
      ...requirements,
    ])
  )
    throw new Error('pip failed, for the reason above. If the network was at fault, try again.');
  return pythonOf(folder);
}

function createEnvironment(folder: string): void {
  const python = findPython();
  if (!python) throw new Error(NO_PYTHON);
  // One whose Python has gone is made afresh.
  const clear = existsSync(join(folder, 'pyvenv.cfg')) ? ['--clear'] : [];
  if (!succeeds(python.command, ['-I', '-m', 'venv', ...clear, folder]))
    throw new Error(`Python ${python.version} could not make ${folder}. On Debian and Ubuntu, install python3-venv.`);
}

function succeeds(command: string, args: string[]): boolean {
  return spawnSync(command, args, { stdio: ['ignore', process.stderr, process.stderr] }).status === 0;
}
