import * as z from 'zod';
import type { Case, FallCase } from '../../cases/case.js';
import { assign } from '../../cases/edit.js';
import { parametersOf, valueAt } from '../../cases/parameters.js';
import { validate } from '../../cases/validate.js';
import { InputError, SolverError } from '../../errors.js';
import type { Warning } from '../../methods/method.js';
import { announce, observed } from '../../runs/observe.js';
import { optionsSchema } from '../../runs/options.js';
import { methodsAt, REGISTRY } from '../../runs/registries.js';
import { distinctLabels } from '../../views/text.js';
import { checkFall } from '../options.js';
import type { Fit, FitOptions, Measured, ViscosityFit } from '../types.js';
import { estimate, type Estimate, type Task } from './estimate.js';
import { resultOf, uncertaintyOf } from './result.js';
import { effortOf, Solver } from './solver.js';
import { isMeasurement, targetOf } from './targets.js';
import { ENTRY_SPEED, isSame, unknownOf, unknownsOf, type Unknown } from './unknowns.js';
import { fitWarnings } from './warnings.js';

const VISCOSITY = 'fluid.viscosity';

const sharedSchema = optionsSchema
  .pick({ cache: true, signal: true, onProgress: true, method: true })
  .extend({ resolution: z.enum(['draft', 'standard', 'fine']).optional() });

const fitSchema = sharedSchema.extend({
  vary: z
    .union([z.string(), z.array(z.string()).min(1).max(12)])
    .meta({ expected: "a list of 1 to 12 keys, such as ['fluid.viscosity']" })
    .optional(),
});

export async function fit(
  measured: Measured | readonly Measured[],
  given: Case | readonly Case[],
  options: FitOptions = {},
): Promise<Fit> {
  validate(fitSchema, options, 'option');
  const { result, warnings, solves } = await search([measured].flat(), given, options);
  announce(warnings);
  return resultOf(result, warnings, solves);
}

export async function fitViscosity(measured: Measured, given: Case, options: FitOptions = {}): Promise<ViscosityFit> {
  validate(sharedSchema, options, 'option');
  const { result, warnings, solves } = await search([measured].flat(), given, options);
  const { misfit: misfitUncertainty, solver: solverUncertainty } = uncertaintyOf(result, 0);
  if (!result.minimum.settled || misfitUncertainty === Infinity) {
    throw new SolverError(
      'The fit does not settle: this fall hardly depends on the viscosity. Try a finer resolution, or a smaller or lighter ball.',
    );
  }
  announce(warnings);
  const general = resultOf(result, warnings, solves);
  const [viscosity, uncertainty] = [general.values[VISCOSITY], general.uncertainties[VISCOSITY]];
  return { ...general, viscosity, uncertainty, misfitUncertainty, solverUncertainty };
}

async function search(
  records: Measured[],
  given: Case | readonly Case[],
  { vary = VISCOSITY, method, resolution = 'standard', ...controls }: FitOptions,
): Promise<{ result: Estimate; warnings: Warning[]; solves: number }> {
  const keys = [vary].flat();
  const setups = casesOf(records, given);
  const unknowns = unknownsOf(keys, setups);
  const withBounce = unknowns.some((unknown) => actsAtContact(unknown, setups[0]));
  const found = records.map((record, at) => targetOf(record, setups[at], withBounce));
  const targets = distinctLabels(found.map(({ label }) => label)).map((label, at) => ({ ...found[at], label }));
  if (new Set(records.map(isMeasurement)).size > 1)
    throw new InputError('Fit either to measurements or to quantities such as t* and v*, not to both at once.');
  const asked: Task = { setups, targets, unknowns, resolution };
  const entering = [...targets.keys()].filter((record) => targets[record].entrySpeed !== undefined);
  const task = withEntrySpeeds(asked, entering);
  const expected = records.length * (2 + 4 * task.unknowns.length ** 1.5 + 2 * effortOf(resolution));

  return observed({ label: `fit of ${keys.join(', ')}` }, controls, async (joint) => {
    const solver = new Solver(await methodsAt(REGISTRY), method, joint, expected);
    const result = await retriedWithEntrySpeeds(await estimate(task, solver), solver);
    solver.finish();
    const warnings = [...fitWarnings(result), ...entryWarnings(result, asked), ...inheritedWarnings(result, records)];
    return { result, warnings, solves: solver.solves };
  });
}

/** One case serves several records with the ball, tank and release in which their own cases differ. */
function casesOf(records: Measured[], given: Case | readonly Case[]): FallCase[] {
  const cases = [given].flat().map(checkFall);
  if (records.length === 0) throw new InputError('A fit needs at least one measurement.');
  if (cases.length === records.length) return cases;
  if (cases.length !== 1)
    throw new InputError(
      `There are ${cases.length} cases for ${records.length} records. Give one case, or one for each.`,
    );
  const own = records.map((record) => (isMeasurement(record) ? record.case : cases[0]));
  const differing = parametersOf(own[0])
    .map(({ key }) => key)
    .filter((key) => /^(ball|tank|release)\./.test(key))
    .filter((key) => new Set(own.map((setup) => String(valueAt(setup, key)))).size > 1);
  return own.map(
    (setup) => assign(cases[0], Object.fromEntries(differing.map((key) => [key, valueAt(setup, key)]))) as FallCase,
  );
}

/** Such a key brings the first bounce into the fit. */
function actsAtContact({ parameter: { key } }: Unknown, { laws }: FallCase): boolean {
  const contactConstants = laws?.contact?.match(/\w+/g)?.map((name) => `laws.constants.${name}`);
  if (contactConstants?.includes(key)) return true;
  return /^floor\.|\.(restitution|roughness|youngsModulus|poissonRatio)$/.test(key);
}

/** Frees the entry speed of some records. Where the first rows show it, that is the first guess. */
function withEntrySpeeds(task: Task, records: number[]): Task {
  const setups = task.setups.map((setup, record) => {
    const speed = records.includes(record) ? task.targets[record].entrySpeed : undefined;
    const velocity = setup.release.velocity.with(2, -Number(speed?.toPrecision(2)));
    return speed === undefined ? setup : (assign(setup, { [ENTRY_SPEED]: velocity }) as FallCase);
  });
  const asked = task.unknowns.map(({ name, records }) => unknownOf(name.replace(/#\d+$/, ''), records, setups));
  const added = records.map((record) => unknownOf(ENTRY_SPEED, [record], setups));
  return {
    ...task,
    setups,
    unknowns: [...asked, ...added.filter((one) => !asked.some((other) => isSame(one, other)))],
  };
}

/** A gentle entry shows only as a misfit. The entry speed is then kept free if it removes that misfit. */
async function retriedWithEntrySpeeds(first: Estimate, solver: Solver): Promise<Estimate> {
  const misfitting = [...first.targets.keys()].filter((record) => first.scatters[record].misfits);
  if (misfitting.length === 0 || !misfitting.every((record) => first.targets[record].showsRelease)) return first;
  const task = withEntrySpeeds({ ...first, setups: first.cases }, misfitting);
  if (task.unknowns.length === first.unknowns.length) return first;
  const second = await estimate(task, solver);
  return second.minimum.settled && !second.scatters.some(({ misfits }) => misfits) ? second : first;
}

function entryWarnings({ unknowns, targets }: Estimate, asked: Task): Warning[] {
  const added = unknowns.slice(asked.unknowns.length);
  const clauses = added.map(({ name, records }) => `${name} for ${targets[records[0]].label}`);
  const message = `The ball does not start as the case says, so the fit also varies ${clauses.join(' and ')}.`;
  return added.length > 0 ? [{ code: 'entry-speed', message }] : [];
}

/** The first of each kind among the warnings of the records and of the last solves, where it bears on the fit. */
function inheritedWarnings({ runs, targets }: Estimate, records: Measured[]): Warning[] {
  const all = records.flatMap((record, at) => {
    const read = isMeasurement(record) ? record.warnings.filter(({ code }) => !/entry-speed|sparse/.test(code)) : [];
    const prefix = records.length > 1 ? `${targets[at].label}: ` : '';
    return [...read, ...runs[at].warnings].map(({ code, message }) => ({ code, message: prefix + message }));
  });
  return all.filter(({ code }, index) => all.findIndex((other) => other.code === code) === index);
}
