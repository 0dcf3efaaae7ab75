import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { InputError } from '../../src/errors.js';
import { KERNEL } from '../../kernel/protocol/info.js';
import { installExtension, installKernel, ownDataFolder } from './jupyter.js';
import { ensureEnvironment, LAB_REQUIREMENTS } from './python.js';

export interface LabOptions {
  port?: number;
  browser: boolean;
}

/** Runs JupyterLab until it is stopped. The user's own Jupyter is neither read nor changed. */
export async function openLab(path: string, options: LabOptions): Promise<void> {
  if (!existsSync(path)) throw new InputError(`There is no folder or notebook ${path}.`);
  const python = ensureEnvironment(LAB_REQUIREMENTS);
  // Made for each launch, so that it always matches this package and this Node.
  const data = mkdtempSync(join(tmpdir(), 'plummet-lab-'));
  try {
    installKernel(data);
    installExtension(data);
    const env = {
      ...process.env,
      JUPYTER_PATH: [data, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter),
      JUPYTER_CONFIG_DIR: configFolder(),
      // An empty one would switch the token off.
      JUPYTER_TOKEN: process.env.JUPYTER_TOKEN || undefined,
    };
    const lab = spawn(python, ['-I', '-m', 'jupyterlab', resolve(path), ...labFlags(options), ...startFlags(path)], {
      env,
      stdio: ['ignore', 'inherit', 'inherit'],
    });
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => lab.kill('SIGTERM'));
    const [code] = await once(lab, 'exit');
    if (code) throw new Error('JupyterLab failed, for the reason above. "plummet doctor" checks the installation.');
  } finally {
    rmSync(data, { recursive: true, force: true });
  }
}

function labFlags({ port, browser }: LabOptions): string[] {
  return [
    '--ip=127.0.0.1',
    `--MappingKernelManager.default_kernel_name=${KERNEL.name}`,
    '--LabApp.extension_manager=readonly',
    '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
    ...(port === undefined ? [] : [`--port=${port}`, '--ServerApp.port_retries=0']),
    ...(browser ? [] : ['--no-browser']),
    ...(process.getuid?.() === 0 ? ['--allow-root'] : []),
  ];
}

/** A folder opens on its first notebook, with 2 before 10. Jupyter itself opens a notebook that is named. */
function startFlags(path: string): string[] {
  if (!statSync(path).isDirectory()) return [];
  const [first] = readdirSync(path)
    .filter((name) => /^[^.].*\.ipynb$/.test(name))
    .sort(new Intl.Collator('en', { numeric: true }).compare);
  return first ? [`--LabApp.default_url=/lab/tree/${encodeURIComponent(first)}`] : [];
}

/** Keeps the theme and the layout between launches. */
function configFolder(): string {
  const folder = join(ownDataFolder(), 'jupyter');
  mkdirSync(join(folder, 'labconfig'), { recursive: true });
  const defaults = { '@jupyterlab/apputils-extension:notification': { fetchNews: 'false', checkForUpdates: false } };
  writeFileSync(join(folder, 'labconfig', 'default_setting_overrides.json'), JSON.stringify(defaults));
  return folder;
}
