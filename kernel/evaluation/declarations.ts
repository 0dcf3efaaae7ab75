import type TypeScript from '@tslab/typescript-for-tslab';
import { ts } from './compiler.js';

type Statement = TypeScript.Statement;
type Expression = TypeScript.Expression;

const { factory } = ts;
/** The compiler's own conversion of `{ a, b: [c = 1] }` from a binding to an assignment's target. */
const { converters } = factory as unknown as {
  converters: { convertToAssignmentElementTarget(name: TypeScript.BindingName): Expression };
};

/**
 * Turns a cell's top-level declarations and imports into assignments, and returns its last expression.
 * All cells then share one variable for each name, so an earlier function sees a later value. Adds the names to `names`.
 */
export function assignDeclarations(all: readonly Statement[], names: Set<string>): Statement[] {
  const statements = all.filter((statement) => !ts.isExportDeclaration(statement) && !ts.isEmptyStatement(statement));
  const assign = (name: TypeScript.BindingName, value: Expression, original: TypeScript.Node): Statement => {
    for (const bound of boundNames(name)) names.add(bound);
    const assignment = factory.createAssignment(converters.convertToAssignmentElementTarget(name), value);
    return ts.setSourceMapRange(factory.createExpressionStatement(assignment), original);
  };

  const convert = (node: Statement): Statement[] => {
    if (ts.isImportDeclaration(node)) {
      const module = factory.createAwaitExpression(
        factory.createCallExpression(
          factory.createToken(ts.SyntaxKind.ImportKeyword) as Expression,
          [],
          [node.moduleSpecifier],
        ),
      );
      const targets = importTargets(node.importClause);
      return targets.length > 0
        ? targets.map((target) => assign(target, module, node))
        : [factory.createExpressionStatement(module)];
    }
    if (ts.isVariableStatement(node))
      return node.declarationList.declarations.map((one) =>
        assign(one.name, one.initializer ?? factory.createVoidZero(), one),
      );
    if (ts.isFunctionDeclaration(node) && node.name && node.body) {
      const modifiers = ts.getModifiers(node)?.filter(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
      const value = factory.createFunctionExpression(
        modifiers,
        node.asteriskToken,
        undefined,
        [],
        node.parameters,
        undefined,
        node.body,
      );
      return [assign(node.name, value, node)];
    }
    if (ts.isClassDeclaration(node) && node.name)
      return [
        assign(node.name, factory.createClassExpression([], node.name, [], node.heritageClauses, node.members), node),
      ];
    if ((ts.isExpressionStatement(node) && node === statements.at(-1)) || ts.isExportAssignment(node))
      return [ts.setSourceMapRange(factory.createReturnStatement(node.expression), node)];
    return [node];
  };

  return statements.toSorted((a, b) => hoistingOrder(a) - hoistingOrder(b)).flatMap(convert);
}

function hoistingOrder(statement: Statement): number {
  return ts.isImportDeclaration(statement) ? 0 : ts.isFunctionDeclaration(statement) ? 1 : 2;
}

/** The bindings that take an import's names from the module. */
function importTargets(clause: TypeScript.ImportClause | undefined): TypeScript.BindingName[] {
  const { name, namedBindings } = clause ?? {};
  const named = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [];
  const elements = named.map((element) => factory.createBindingElement(undefined, element.propertyName, element.name));
  if (name) elements.push(factory.createBindingElement(undefined, 'default', name));
  return [
    ...(elements.length > 0 ? [factory.createObjectBindingPattern(elements)] : []),
    ...(namedBindings && ts.isNamespaceImport(namedBindings) ? [namedBindings.name] : []),
  ];
}

function boundNames(name: TypeScript.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return [...name.elements].flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}
