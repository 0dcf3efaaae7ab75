import type { SourceMapPayload } from 'node:module';
import type TypeScript from '@tslab/typescript-for-tslab';
import { ts } from './compiler.js';
import { assignDeclarations } from './declarations.js';
import { isReserved, renameVariables, storedName } from './rename.js';

/** The body of an async function of `$kernel`, which assigns the cell's top-level names as global variables. */
export interface Script {
  body: string;
  sourceMap: SourceMapPayload;
  /** The names that the cell declares, and the global variables that hold them. */
  names: string[];
  variables: string[];
}

/** What a script needs from the kernel. */
export interface Runtime {
  import(specifier: string): Promise<unknown>;
  meta: ImportMeta;
  /** Wraps every awaited value, so that an interrupted cell goes no further. */
  wait(value: unknown): Promise<unknown>;
}

const { factory } = ts;

/** CommonJS's names for a module's place. Node's types promise them everywhere. */
const PATH_NAMES = ['__dirname', '__filename'];

export function transpileCell(code: string, earlierNames: string[]): Script {
  const names = new Set<string>();
  const toScript: TypeScript.TransformerFactory<TypeScript.SourceFile> = (context) => (file) => {
    const assigned = factory.updateSourceFile(file, assignDeclarations(file.statements, names));
    const reserved = new Set(['require', ...PATH_NAMES, ...earlierNames, ...names].filter(isReserved));
    return routeThroughKernel(renameVariables(assigned, reserved, context), context);
  };
  const { outputText, sourceMapText } = ts.transpileModule(code, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      moduleDetection: ts.ModuleDetectionKind.Force,
      // Keeps an import that only later cells use.
      verbatimModuleSyntax: true,
      experimentalDecorators: true,
      sourceMap: true,
    },
    transformers: { after: [toScript] },
  });
  return {
    body: outputText,
    sourceMap: JSON.parse(sourceMapText!),
    names: [...names],
    variables: [...names].map(storedName),
  };
}

function routeThroughKernel(
  file: TypeScript.SourceFile,
  context: TypeScript.TransformationContext,
): TypeScript.SourceFile {
  const member = (name: keyof Runtime): TypeScript.Expression =>
    factory.createPropertyAccessExpression(factory.createIdentifier('$kernel'), name);
  const call = (method: keyof Runtime, argument: TypeScript.Expression): TypeScript.Expression =>
    factory.createCallExpression(member(method), [], [argument]);
  const visit = (original: TypeScript.Node): TypeScript.Node => {
    const node = ts.visitEachChild(original, visit, context);
    if (ts.isAwaitExpression(node)) return factory.updateAwaitExpression(node, call('wait', node.expression));
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
      return call('import', node.arguments[0]);
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) return member('meta');
    return node;
  };
  return ts.visitEachChild(file, visit, context);
}

/** A user's TypeScript module as JavaScript. */
export function transpileModule(code: string): string {
  let missing: string[] = [];
  const findMissing: TypeScript.TransformerFactory<TypeScript.SourceFile> = () => (file) => {
    const { locals } = file as { locals?: Map<string, unknown> };
    missing = PATH_NAMES.filter(
      (name) => code.includes(name) && !locals?.has(ts.escapeLeadingUnderscores(name) as string),
    );
    return file;
  };
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext },
    transformers: { before: [findMissing] },
  });
  const declarations = missing.map((name) => `const ${name} = import.meta.${name.slice(2)}; `);
  return outputText.replace(/^(#!.*\n)?/, `$1${declarations.join('')}`);
}
