import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const SHARED = ['--enable', 'threads', '--sharedMemory', '--maximumMemory', '65535'];
/** Each folder's `assembly` becomes its `binaries.generated.ts`. Threads share the memory of all but `wasm`. */
const MODULES = Object.fromEntries(
  readdirSync('src', { recursive: true })
    .filter((path) => basename(path) === 'assembly')
    .sort()
    .map((path) => [join('src', dirname(path)), basename(dirname(path)) === 'wasm' ? [] : SHARED]),
);
const OPTIONS = ['-O3', '--runtime', 'stub', '--noAssert', '--importMemory', '--noExportMemory', '--enable', 'simd'];

/** Compiles the kernels into a TypeScript module, so that they load without a file system or a network. */
export async function compileWasm() {
  const stamp = `// Generated from sources ${fingerprint()}`;
  for (const [folder, options] of Object.entries(MODULES)) {
    const output = join(folder, 'binaries.generated.ts');
    if (existsSync(output) && readFileSync(output, 'utf8').startsWith(stamp)) continue;
    const lines = [
      stamp,
      `export const simd: string = '${await compile(folder, options)}';`,
      `export const relaxedSimd: string = '${await compile(folder, [...options, '--enable', 'relaxed-simd'])}';`,
    ];
    writeFileSync(output, `${lines.join('\n')}\n`);
  }
}

function fingerprint() {
  const hash = createHash('sha256').update(readFileSync(new URL(import.meta.url)));
  for (const sources of Object.keys(MODULES).map((folder) => join(folder, 'assembly'))) {
    for (const file of readdirSync(sources).sort()) hash.update(readFileSync(join(sources, file)));
  }
  return hash.digest('hex');
}

async function compile(folder, features) {
  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await main(
    [join(folder, 'assembly/index.ts'), '--outFile', 'out.wasm', ...OPTIONS, ...features],
    {
      writeFile: (_name, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(`The WebAssembly kernels do not compile:\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}
