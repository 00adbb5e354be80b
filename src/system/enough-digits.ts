import type { Complex } from '../algebra/scalars.js';
import { modulus } from '../algebra/scale.js';
import { InputError, isUndefined, NoAnswerError } from '../base/errors.js';
import { preciseScalars } from '../numeric/precise.js';
import type { SolverOptions } from '../stationary/choice.js';
import { TOLERATED_LOSS } from '../stationary/elimination.js';
import { NotUniqueError } from '../stationary/solver.js';
import { Cancellation, watched } from './cancellation.js';
import { doubleArithmetic, Doubts, unresolved } from './floating-arithmetic.js';
import {
  blameUnderflow,
  converge,
  SHARED_DIGITS,
  unresolvedZero,
  type Calculation,
  type Warn,
} from './precision-ladder.js';

/** The elimination in 50 digits takes about a second at this size. */
export const PRECISE_UNKNOWN_LIMIT = 150;
/** And a tenth of a second at this one, which is too little to ask for a reason. */
const CONFIRMED_UNKNOWNS = 40;
/** The eigenstates in 50 digits take about a second for this many elements of H. */
const PRECISE_ELEMENT_LIMIT = 1000;
const FIRST_DIGITS = 50;
/** The powers of ten that doubles span on either side of 1, and the digits of theirs that are no rounding. */
export const DOUBLE_RANGE = 300;
export const DOUBLE_DIGITS = 13;
/** Doubles keep a population down to this power of ten, which is about the square of their rounding. */
const SUREST_POPULATION = 27;
/** A derivative or a cumulant can lose these digits a second time, where no sum shows it. */
const SUSPECT_LOSS = 4;

/**
 * How much time a calculation may spend on its accuracy. Each one takes more digits for a loss that it has measured.
 * - `quick`: no more than that. A long sweep has no time for more, and is spot-checked.
 * - `costly`: the same, where more digits are slow. Nobody checks it, so it warns of each 0 that may not be one.
 * - `wary`: also on a mere suspicion, and as many digits as it takes to tell a tiny value from 0.
 * - `thorough`: and always for a very small model.
 * - `spot`: like `thorough`, but a tiny value may stay 0. It checks a `quick` one.
 */
export type Care = 'quick' | 'costly' | 'wary' | 'thorough' | 'spot';

/** Runs a calculation in doubles, and again with more digits where those may not suffice and the model is small. */
export function withEnoughDigits(
  calculate: Calculation,
  warn: Warn,
  care: Care,
  { options, doubts = new Doubts() }: { readonly options?: SolverOptions; readonly doubts?: Doubts } = {},
): Complex[] {
  const notes = new Cancellation();
  notes.gains = [];
  const isSmall = (): boolean =>
    doubts.unknowns > 0 ? doubts.unknowns <= PRECISE_UNKNOWN_LIMIT : doubts.diagonalised <= PRECISE_ELEMENT_LIMIT;
  const warnings: string[] = [];
  let rough: Complex[] | undefined;
  try {
    const arithmetic = doubleArithmetic((message) => warnings.push(message), doubts, options);
    rough = finite(calculate(watched(arithmetic, notes)));
    const hasZero = rough.some((value) => modulus(value) < 10 ** -DOUBLE_RANGE);
    const isWrong = doubts.inexact || notes.lostInResults > TOLERATED_LOSS;
    const isTiny = (doubts.unknowns || doubts.diagonalised) <= CONFIRMED_UNKNOWNS;
    const isAlwaysConfirmed = care !== 'wary' && isTiny && (options?.solver ?? 'auto') === 'auto';
    const isDoubted =
      care !== 'quick' && care !== 'costly' && (isAlwaysConfirmed || mayBeWrong(doubts, notes, hasZero));
    if (!isSmall() || !(isWrong || isDoubted)) {
      const isUnchecked = care === 'costly' || !isSmall();
      [...warnings, ...accuracyWarnings(doubts, notes, hasZero, isUnchecked)].forEach((message) => warn(message));
      return rough;
    }
  } catch (error) {
    const isOutOfRange = notes.range > DOUBLE_RANGE;
    const mayBeRounding =
      error instanceof NotUniqueError ||
      isUndefined(error) ||
      (error instanceof InputError && (isOutOfRange || doubts.flushed || doubts.inexact));
    if (!mayBeRounding || !isSmall()) throw isOutOfRange ? blameUnderflow(error, 'doubles') : error;
  }
  const { number, add, mul, i, approximate } = preciseScalars(FIRST_DIGITS);
  const before = rough?.map(({ re, im }) => add(number(re), mul(i, number(im))));
  const isDeep = care === 'wary' || care === 'thorough';
  const ladder = { first: FIRST_DIGITS, shared: SHARED_DIGITS, isDeep, before };
  return finite(converge(calculate, warn, ladder).map(approximate));
}

function mayBeWrong(doubts: Doubts, notes: Cancellation, hasZero: boolean): boolean {
  return (
    doubts.flushed ||
    notes.vanished ||
    notes.isSuspect ||
    notes.faintest > TOLERATED_LOSS ||
    doubts.lostDigits + notes.lostInResults > SUSPECT_LOSS ||
    notes.disparity > DOUBLE_DIGITS ||
    (hasZero && notes.range > DOUBLE_RANGE)
  );
}

/** What to say of values that stay in doubles. */
function accuracyWarnings(doubts: Doubts, notes: Cancellation, hasZero: boolean, isUnchecked: boolean): string[] {
  const warnings: string[] = [];
  const lost = doubts.lostDigits + notes.lostInResults;
  const held = `only about ${Math.max(0, Math.floor(16 - lost))} digits`;
  if (doubts.lostDigits > TOLERATED_LOSS) warnings.push(`the stationary state is nearly degenerate: ${held} hold`);
  else if (lost > 15)
    warnings.push('the terms of a value cancel as far as the digits reach: it is 0, or too small to resolve');
  else if (notes.lostInResults > TOLERATED_LOSS) warnings.push(`terms cancel in a value, so ${held} of it hold`);
  const { populationError } = doubts;
  const isFelt = (gain: () => number): boolean => 16 + populationError + gain() > TOLERATED_LOSS;
  if (isUnchecked && populationError > -Infinity && doubts.lostDigits <= TOLERATED_LOSS && notes.gains?.some(isFelt))
    warnings.push(unresolved(10 ** populationError));
  if (hasZero && notes.vanished && (isUnchecked || notes.range > DOUBLE_DIGITS))
    warnings.push(unresolvedZero(DOUBLE_DIGITS));
  if (isUnchecked && notes.faintest > DOUBLE_DIGITS)
    warnings.push(
      `a value may have no sure digit: in doubles an average holds down to 1e-${DOUBLE_DIGITS}, a population to 1e-${SUREST_POPULATION}`,
    );
  return warnings;
}

function finite(values: Complex[]): Complex[] {
  if (values.every(({ re, im }) => Number.isFinite(re) && Number.isFinite(im))) return values;
  throw new NoAnswerError('undefined', 'a value is past the limit of 1e308');
}
