import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import envPaths from 'env-paths';
import { KERNEL } from '../../kernel/protocol/info.js';
import { packagePath } from '../../kernel/package.js';

export const BUILT_EXTENSION = packagePath('dist', 'labextension');

/** Where Jupyter looks for them, inside one of its data folders. */
export const KERNEL_FOLDER = join('kernels', KERNEL.name);
export const EXTENSION_FOLDER = join('labextensions', 'plummet-widgets');

/** For the launcher: a ball above a floor. */
const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64">
<path d="M22 4v12M32 2v9M42 4v12M8 59h48" stroke="#8a97a5" stroke-width="4" stroke-linecap="round"/>
<circle cx="32" cy="35" r="17" fill="#2b7bba"/>
</svg>
`;

export interface Kernelspec {
  argv: string[];
  display_name: string;
  language: string;
  interrupt_mode: 'message';
}

/** Paths are absolute, since Jupyter's PATH is often not the shell's. */
export function kernelspec(): Kernelspec {
  // Stopping a busy loop unwinds Node's async bookkeeping, which Node would otherwise take for corruption.
  const argv = [
    process.execPath,
    '--no-force-async-hooks-checks',
    packagePath('dist', 'kernel', 'main.js'),
    '{connection_file}',
  ];
  return { argv, display_name: KERNEL.display_name, language: KERNEL.language, interrupt_mode: 'message' };
}

export function installKernel(dataFolder: string): string {
  const folder = join(dataFolder, KERNEL_FOLDER);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'kernel.json'), `${JSON.stringify(kernelspec(), null, 2)}\n`);
  writeFileSync(join(folder, 'logo-svg.svg'), LOGO);
  return folder;
}

export function installExtension(dataFolder: string): string {
  if (!existsSync(BUILT_EXTENSION))
    throw new Error(`The JupyterLab extension is not built. Run "npm run build" in ${packagePath()}.`);
  const folder = join(dataFolder, EXTENSION_FOLDER);
  rmSync(folder, { recursive: true, force: true });
  cpSync(BUILT_EXTENSION, folder, { recursive: true });
  return folder;
}

/** The user's folder for a program's data, by Jupyter's convention on each system, which is not env-paths'. */
export function userFolder(
  program: string,
  env: NodeJS.ProcessEnv = process.env,
  platform: string = process.platform,
): string {
  if (platform === 'darwin') return join(homedir(), 'Library', program);
  if (platform === 'win32') return join(env.APPDATA || join(homedir(), 'AppData', 'Roaming'), program.toLowerCase());
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), program.toLowerCase());
}

/** Plummet's own data. On macOS and Windows, a folder that is already beside Jupyter's stays in use. */
export function ownDataFolder(): string {
  return [userFolder('Plummet')].find(existsSync) ?? envPaths('plummet', { suffix: '' }).data;
}

export function userDataFolder(): string {
  return process.env.JUPYTER_DATA_DIR || userFolder('Jupyter');
}

export function prefixDataFolder(prefix: string): string {
  return join(prefix, 'share', 'jupyter');
}

/** The data folders that the user's own Jupyter is likely to search, first to last. */
export function searchedDataFolders(): string[] {
  const { JUPYTER_PATH = '', VIRTUAL_ENV, CONDA_PREFIX } = process.env;
  const prefixes = (...all: (string | undefined)[]): string[] =>
    all.flatMap((prefix) => (prefix ? [prefixDataFolder(prefix)] : []));
  const system = process.platform === 'win32' ? [] : prefixes('/usr/local', '/usr');
  return [
    ...JUPYTER_PATH.split(delimiter).filter(Boolean),
    ...prefixes(VIRTUAL_ENV, CONDA_PREFIX),
    userDataFolder(),
    ...system,
  ];
}
