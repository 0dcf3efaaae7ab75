import type TypeScript from '@tslab/typescript-for-tslab';
import { ts } from './compiler.js';

const { factory } = ts;

/** Libraries test for these to tell a browser or a module system. */
const TELLTALES = new Set([
  'window',
  'self',
  'document',
  'navigator',
  'location',
  'require',
  'module',
  'exports',
  'define',
  '__dirname',
  '__filename',
]);

/** A cell's `const window` or `const performance` must not become the global of that name, which libraries read. */
export function isReserved(name: string): boolean {
  return name in globalThis || name === 'display' || TELLTALES.has(name);
}

export function storedName(name: string): string {
  return isReserved(name) ? `${name}$` : name;
}

/** Gives the variables of these names, in every scope, their stored names. Properties keep theirs. */
export function renameVariables(
  file: TypeScript.SourceFile,
  names: Set<string>,
  context: TypeScript.TransformationContext,
): TypeScript.SourceFile {
  const matches = (node: TypeScript.Node): node is TypeScript.Identifier =>
    ts.isIdentifier(node) && names.has(node.text);
  const renamed = (name: TypeScript.Identifier): TypeScript.Identifier =>
    factory.createIdentifier(storedName(name.text));
  const visitChildren = <T extends TypeScript.Node>(parent: T): T =>
    ts.visitEachChild(parent, (child) => visit(child, parent), context);

  function visit(node: TypeScript.Node, parent: TypeScript.Node): TypeScript.Node {
    if (matches(node)) return namesProperty(node, parent) ? node : renamed(node);
    if (ts.isShorthandPropertyAssignment(node) && matches(node.name)) {
      const { objectAssignmentInitializer: fallback } = visitChildren(node);
      const value = fallback ? factory.createAssignment(renamed(node.name), fallback) : renamed(node.name);
      return factory.createPropertyAssignment(node.name, value);
    }
    if (
      ts.isObjectBindingPattern(parent) &&
      ts.isBindingElement(node) &&
      !node.propertyName &&
      !node.dotDotDotToken &&
      matches(node.name)
    )
      return factory.createBindingElement(undefined, node.name, renamed(node.name), visitChildren(node).initializer);
    return visitChildren(node);
  }
  return visitChildren(file);
}

function namesProperty(name: TypeScript.Identifier, parent: TypeScript.Node): boolean {
  if (ts.isBindingElement(parent)) return parent.propertyName === name;
  const isMember =
    ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent) || ts.isClassElement(parent);
  return isMember && parent.name === name;
}
