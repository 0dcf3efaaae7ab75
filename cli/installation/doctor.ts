import { existsSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { executeNotebook } from '../../kernel/runner/execute.js';
import type { Notebook } from '../../kernel/runner/notebook.js';
import {
  BUILT_EXTENSION,
  EXTENSION_FOLDER,
  KERNEL_FOLDER,
  kernelspec,
  searchedDataFolders,
  type Kernelspec,
} from './jupyter.js';
import { packagePath } from '../../kernel/package.js';
import { translatorFolder, translatorIsCurrent } from './papermill.js';
import { environmentFolder, findPython, LAB_REQUIREMENTS, missingRequirements, NO_PYTHON } from './python.js';

/** `missing` is for what only some users need. */
export interface Finding {
  subject: string;
  state: 'ok' | 'missing' | 'problem';
  detail: string;
}

type Check = () => Promise<[Finding['state'], string]> | [Finding['state'], string];

const REBUILD = 'Install the package again, or run "npm run build" in a checkout.';

const checks: Record<string, Check> = {
  Node() {
    const oldest = readJson<{ engines: { node: string } }>(packagePath('package.json')).engines.node.replace('>=', '');
    if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) >= 0) return ['ok', process.versions.node];
    return ['problem', `${process.versions.node} is too old. Install ${oldest} or later.`];
  },

  async Kernel() {
    if (!existsSync(packagePath('dist', 'src', 'index.d.ts')))
      return ['problem', `The library's types are not built. ${REBUILD}`];
    await import('zeromq');
    const source = `import { cases } from 'plummet'; cases.rubber22.ball.radius`;
    const cells: Notebook['cells'] = [{ cell_type: 'code', source, metadata: {}, execution_count: null, outputs: [] }];
    await executeNotebook({ nbformat: 4, nbformat_minor: 4, metadata: {}, cells }, { cwd: tmpdir(), name: 'A trial' });
    return ['ok', 'runs a cell'];
  },

  Extension: () =>
    existsSync(join(BUILT_EXTENSION, 'package.json')) ? ['ok', 'built'] : ['problem', `It is not built. ${REBUILD}`],

  Python() {
    const python = findPython();
    if (python) return ['ok', `${python.version} (${python.command})`];
    return labIsReady() ? ['ok', `in ${environmentFolder()}`] : ['problem', NO_PYTHON];
  },

  JupyterLab: () =>
    labIsReady()
      ? ['ok', environmentFolder()]
      : ['missing', `"plummet lab" will install it into ${environmentFolder()}.`],

  'Kernel in your Jupyter': () =>
    registered(join(KERNEL_FOLDER, 'kernel.json'), (file) =>
      isDeepStrictEqual(readJson<Kernelspec>(file).argv, kernelspec().argv),
    ),

  'Extension in your Jupyter': () =>
    registered(join(EXTENSION_FOLDER, 'package.json'), (file) =>
      isDeepStrictEqual(readJson(file), readJson(join(BUILT_EXTENSION, 'package.json'))),
    ),

  'Translator for papermill'() {
    const folder = translatorFolder();
    if (!folder) return ['ok', 'not needed, since no papermill was found'];
    return translatorIsCurrent(folder)
      ? ['ok', folder]
      : ['missing', `${folder} has none for this Plummet and Node. Run "plummet install".`];
  },
};

export async function* examine(): AsyncGenerator<Finding> {
  for (const [subject, check] of Object.entries(checks)) {
    try {
      const [state, detail] = await check();
      yield { subject, state, detail };
    } catch (error) {
      yield { subject, state: 'problem', detail: (error as Error).message };
    }
  }
}

function labIsReady(): boolean {
  return missingRequirements(environmentFolder(), LAB_REQUIREMENTS).length === 0;
}

function registered(path: string, isCurrent: (file: string) => boolean): ReturnType<Check> {
  const file = searchedDataFolders()
    .map((folder) => join(folder, path))
    .find(existsSync);
  if (!file) return ['missing', 'Run "plummet install" to add it. "plummet lab" does not need it.'];
  return isCurrent(file)
    ? ['ok', file]
    : ['problem', `${file} is from another Plummet or Node. Run "plummet install" again.`];
}

/** Undefined fields for a damaged file, which then matches nothing. */
function readJson<T>(file: string): T {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return {} as T;
  }
}
