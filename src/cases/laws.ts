import { Law, type Signature } from '../formulas/law.js';
import { elementaryScope } from '../formulas/meaning.js';
import { FormulaError } from '../formulas/syntax.js';
import type { Case } from './case.js';

/** The laws that a case may have, with what each is a function of. */
export const lawSignatures = {
  viscosity: { key: 'laws.viscosity', inputs: { shearRate: '1/s', viscosity: 'Pa·s' }, mustBePositive: true },
  force: { key: 'laws.force', inputs: { time: 's', gap: 'm', velocity: 'm/s' } },
  contact: { key: 'laws.contact', inputs: { gap: 'm', indentation: 'm', velocity: 'm/s' } },
} satisfies Record<string, Signature>;

export type LawName = keyof typeof lawSignatures;
export const lawNames = Object.keys(lawSignatures) as LawName[];

const MOST_CONSTANTS = 50;
const compiled = new WeakMap<object, Partial<Record<LawName, Law>>>();

/** One of the case's laws, if it has that. */
export function lawOf({ laws }: Case, name: LawName): Law | undefined {
  if (laws?.[name] === undefined) return undefined;
  if (!compiled.has(laws)) compiled.set(laws, {});
  return (compiled.get(laws)![name] ??= new Law(lawSignatures[name], laws[name], laws.constants));
}

export function lawProblems(setup: Case): string[] {
  if (!setup.laws) return [];
  const problems = constantProblems(Object.keys(setup.laws.constants ?? {}));
  if (problems.length > 0) return problems;
  return lawNames.flatMap((name) => {
    try {
      const isMisplaced = lawOf(setup, name) && name !== 'viscosity' && setup.kind !== 'fall';
      return isMisplaced ? [`laws.${name} acts on a falling ball: leave it out of a ${setup.kind} case.`] : [];
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      return [`laws.${name}${error.at === undefined ? ':' : ','} ${error.explain(setup.laws![name]!)}`];
    }
  });
}

/** The constants that no law names, which is most often a slip in typing one. */
export function unusedConstants({ laws = {} }: Case): string[] {
  const words = new Set(lawNames.flatMap((name) => laws[name]?.match(/\w+/g) ?? []));
  return Object.keys(laws.constants ?? {}).filter((name) => !words.has(name));
}

function constantProblems(names: string[]): string[] {
  if (names.length > MOST_CONSTANTS)
    return [`laws.constants has ${names.length} names; the limit is ${MOST_CONSTANTS}.`];
  const inputs = Object.values(lawSignatures).flatMap((signature) => Object.keys(signature.inputs));
  const taken = new Set([...elementaryScope().keys(), ...inputs, 'true', 'false', 'null', 'this']);
  return names.flatMap((name) => {
    if (taken.has(name)) return [`laws.constants.${name} has a name that means something else in laws: rename it.`];
    if (/^[a-z]\w{0,39}$/i.test(name)) return [];
    const shown = JSON.stringify(name.slice(0, 60));
    return [`laws.constants cannot have the name ${shown}: use a letter, then at most 39 letters, digits or _.`];
  });
}
