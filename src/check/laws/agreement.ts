// What the solver finds, against the same quantities by another route.
import { magnitude } from '../../algebra/functions.js';
import type { Complex } from '../../algebra/scalars.js';
import { NoAnswerError } from '../../base/errors.js';
import { evaluate, type Scope } from '../../model/evaluate.js';
import { parameterScope } from '../../model/setting.js';
import { doubles } from '../../numeric/doubles.js';
import { preciseScalars, type Precise } from '../../numeric/precise.js';
import { evaluateQuantity, quantityScope } from '../../quantities/evaluate.js';
import { countUnknowns } from '../../stationary/floating.js';
import { parseFormula, type Formula } from '../../syntax/parse.js';
import { preciseArithmetic } from '../../system/floating-arithmetic.js';
import type { System } from '../../system/system.js';
import { derive } from '../../verbs/derive.js';
import { modelProblem } from '../../verbs/model-problem.js';
import { readQuantities } from '../../verbs/problem.js';
import { WithheldError } from '../../verbs/witness.js';
import { NotApplicable, scattered, type Law, type Miss } from '../law.js';
import { energySize, rateSize } from '../sizes.js';
import { once, Trial, type Subject } from '../trial.js';

/** `solve` shows ten digits. The last two may go in sums over the state. */
const RELATIVE = 1e-8;
/** An average is a sum over the state, whose elements are at most 1. */
const OF_AVERAGE = 1e-13;
/** A current may cancel to 0, and 50 digits tell that from a true value only down to about here. */
const OF_CURRENT = 1e-30;
/** More than `solve` ever takes. */
const MOST_DIGITS = 400;
/** A formula may subtract where the solver does not, so it gets more digits until it agrees. */
const DIGITS = [40, 120, MOST_DIGITS];
/** A Boltzmann factor below exp(−this) is lost beside 1, or its square is, even with all those digits. */
const COLDEST = 400;

/** Past this many unknowns, lowest terms take seconds, so the formulas are derived stepwise. */
const LOWEST_TERMS_UNKNOWNS = { inSymbols: 5, inNumbers: 10 };

/** Below this a quantity counts as 0. An eigenstate's population keeps its digits however small it is. */
function floorOf({ system }: Trial, { text }: Formula): number {
  if (text.startsWith('rho(psi')) return 1e-290;
  if (/^(rho|avg)\(/.test(text)) return OF_AVERAGE;
  const rates = system.reservoirs().flatMap(({ channels }) => channels.map(({ rate }) => rate.re));
  const rate = system.scattering() ? Math.max(...rates) : rateSize(system.matrices(), system.generator());
  return OF_CURRENT * rate * (text.startsWith('I(') ? 1 : energyRange({ system }));
}

function energyRange({ system }: Pick<Trial, 'system'>): number {
  return energySize(system) + Math.max(0, ...system.reservoirs().map(({ mu }) => Math.abs(mu?.re ?? 0)));
}

/** Solves at once, and gives the comparison with other values of the same quantities. */
function solved(trial: Trial, quantities: readonly Formula[], route: string): (others: Complex[]) => Miss | undefined {
  // `solve` confirms a very small model in 50 digits, which would hide a fault of the doubles that all else relies on.
  const values = trial.problem.values(quantities, undefined, 'wary');
  if ([...trial.problem.warnings].some((warning) => /digits hold|no sure digit/.test(warning)))
    throw new NotApplicable('solve says itself that it lost digits');
  return (others) =>
    quantities
      .map((quantity, k) => ({
        message: `the solver gives ${quantity.text} = ${values[k].re}, but ${route} gives ${others[k].re}`,
        violation: magnitude(doubles, doubles.sub(values[k], others[k])),
        tolerance: RELATIVE * magnitude(doubles, others[k]) + floorOf(trial, quantity),
      }))
      .find(({ violation, tolerance }) => !(violation <= tolerance));
}

/** Derives the populations and currents, and gives the test of those formulas, as they are printed, at a point. */
function closedFormTest(home: Trial, lowestTermsLimit: number): (trial: Trial) => Miss | undefined {
  const options = { ...home.options, stepwise: countUnknowns(home.system.sectors()) > lowestTermsLimit || undefined };
  if (options.budget === 0) throw new NotApplicable('the budget allows no closed form');
  const texts = home.problem.defaultQuantities();
  let derivation;
  try {
    derivation = derive(home.subject.model, texts, options);
  } catch (error) {
    if (error instanceof WithheldError) return () => ({ message: error.message, ...error.distance });
    if (!(error instanceof NoAnswerError && error.reason === 'over-budget')) throw error;
    throw new NotApplicable('the closed forms are past the budget: raise --budget, or leave fewer symbols with --set');
  }
  const definitions = derivation.definitions.map(({ name, expression }) => ({ name, body: parseFormula(expression) }));
  const formulas = derivation.results.map(({ expression }) => parseFormula(expression));
  const conditions = derivation.assumptions.flatMap((text) => {
    const [, left, sign, right] = /^(.*) ([<>]=?|!=) (.*)$/.exec(text) ?? [];
    return sign ? [{ sign, gap: parseFormula(`(${left}) - (${right})`) }] : [];
  });

  function valuesAt({ system, problem }: Trial, digits: number): Complex[] {
    const scalars = preciseScalars(digits);
    const point = parameterScope(scalars, problem.parameters, { given: new Map() });
    const named = new Map<string, Precise>();
    const scope: Scope<Precise> = { ...point, lookup: (name) => named.get(name) ?? point.lookup(name) };
    for (const { name, body } of definitions) named.set(name, evaluate(scope, body));
    const scale = energyRange({ system });
    for (const { sign, gap } of conditions) {
      const value = evaluate(scope, gap);
      const side = scalars.negligible(value, scale) ? 0 : scalars.sign(value);
      if (sign === '!=' ? side === 0 : side !== (sign.startsWith('>') ? 1 : -1))
        throw new NotApplicable('no point meets the assumptions of the closed forms');
    }
    return formulas.map((formula) => scalars.approximate(evaluate(scope, formula)));
  }

  return (trial) => {
    let values = valuesAt(trial, DIGITS[0]);
    const compare = solved(trial, readQuantities(texts), 'the closed form');
    const temperatures = trial.system.reservoirs().flatMap(({ temperature }) => temperature?.re || []);
    const isInReach = 2 * energyRange(trial) < COLDEST * Math.min(...temperatures);
    if (!compare(values)) return undefined;
    for (const digits of isInReach ? DIGITS.slice(1) : []) {
      const before = values;
      values = valuesAt(trial, digits);
      const miss = compare(values);
      const isSettled = values.every((value, k) =>
        doubles.negligible(doubles.sub(value, before[k]), Math.abs(value.re)),
      );
      if (!miss || (isSettled && digits === MOST_DIGITS)) return miss;
    }
    throw new NotApplicable(`the closed form cannot be evaluated in ${MOST_DIGITS} digits`);
  };
}

const generalTests = new WeakMap<Subject, () => ReturnType<typeof closedFormTest>>();

/** The formulas in all the parameters, derived once. */
function inGeneral(trial: Trial): Miss | undefined {
  const { subject } = trial;
  const test = generalTests.get(subject) ?? once(() => closedFormTest(trial, LOWEST_TERMS_UNKNOWNS.inSymbols));
  generalTests.set(subject, test);
  return test()(trial.problem.kinetics.keepsOnlyResonances ? offResonance(trial) : trial);
}

/** A secular equation changes abruptly where two gaps meet, which a formula for general values does not follow. */
function offResonance({ subject, system }: Trial): Trial {
  const { symbols } = modelProblem(subject.model.describe(), subject.options).parameters;
  const values = symbols.map((name) => system.scope.lookup(name)?.re as number);
  const smallest = Math.min(...values.map((value) => Math.abs(value) || Infinity));
  const moved = (value: number, k: number): number =>
    Number((value + 1e-2 * scattered(k) * (value || (smallest < Infinity ? smallest : 1))).toPrecision(8));
  return new Trial(subject, Object.fromEntries(values.map((value, k) => [symbols[k], moved(value, k)])));
}

/** The formulas with every parameter set, which also reach the special cases that the general ones exclude. */
function inParticular(trial: Trial): Miss | undefined {
  const { symbols } = trial.problem.parameters;
  const rest = symbols.map((name) => [name, trial.system.scope.lookup(name)?.re as number]);
  const fixed = new Trial(trial.subject, { ...trial.point, ...Object.fromEntries(rest) });
  return closedFormTest(fixed, LOWEST_TERMS_UNKNOWNS.inNumbers)(fixed);
}

function inHighPrecision(trial: Trial): Miss | undefined {
  const quantities = readQuantities(trial.problem.defaultQuantities());
  const valuesIn = <S, M>(system: System<S, M>): Complex[] => {
    const scope = quantityScope(system);
    return quantities.map((quantity) => system.scalars.approximate(evaluateQuantity(scope, quantity)));
  };
  const precise = trial.inHighPrecision(valuesIn);
  const compare = solved(trial, quantities, 'high precision');
  // The reference may have lost a tiny population itself, so a miss is confirmed with the most digits.
  return compare(precise) && compare(valuesIn(trial.problem.system(preciseArithmetic(MOST_DIGITS, () => undefined))));
}

export const symbolicNumeric: Law = {
  name: 'symbolic-numeric',
  statement: 'Closed forms of populations and currents equal the numbers',
  tests: [
    { share: 0.5, run: inGeneral },
    { share: 0.01, run: inParticular },
  ],
};

export const precision: Law = {
  name: 'precision',
  statement: 'Populations and currents keep their digits in doubles',
  tests: [{ share: 0.2, run: inHighPrecision }],
};
