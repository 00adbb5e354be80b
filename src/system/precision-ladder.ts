import { isUndefined, NoAnswerError } from '../base/errors.js';
import { DIGITS_LIMIT, preciseScalars, type Precise } from '../numeric/precise.js';
import { countUnknowns } from '../stationary/floating.js';
import { NotUniqueError } from '../stationary/solver.js';
import type { Arithmetic } from './arithmetic.js';
import { Cancellation, watched } from './cancellation.js';
import { preciseArithmetic } from './floating-arithmetic.js';

/** Where digits are asked for, the user can wait some minutes. */
const ASKED_UNKNOWN_LIMIT = 1000;
/** Two runs above what is asked for must fit under the arithmetic's own limit. */
export const ASKED_DIGITS_LIMIT = 800;
/** A value that is lost beside terms of size 1 in this many digits is no double either. */
const DEEPEST = 340;
/** What a run carries beyond the one before, at least. */
const MORE_DIGITS = 20;
/** A run that shares this many with one of 16 digits or more has over twenty. */
export const SHARED_DIGITS = 3;
/** decimal.js underflows here. */
const PRECISE_RANGE = 9e15;

export type Calculation = <S, M>(arithmetic: Arithmetic<S, M>) => S[];
export type Warn = (message: string) => void;

/** The values with `digits` right digits. */
export function withDigits(calculate: Calculation, warn: Warn, digits: number, isDeep: boolean): Precise[] {
  const bounded: Calculation = (arithmetic) =>
    calculate({
      ...arithmetic,
      matrices(sectors) {
        const unknowns = countUnknowns(sectors);
        if (unknowns <= ASKED_UNKNOWN_LIMIT) return arithmetic.matrices(sectors);
        const cause = `the stationary state has ${unknowns} unknowns, past the limit of ${ASKED_UNKNOWN_LIMIT} for --digits`;
        throw new NoAnswerError('over-budget', `${cause}: use a smaller space, or leave --digits out`);
      },
    });
  return converge(bounded, warn, { first: digits + 15, shared: digits, isDeep });
}

interface Ladder {
  /** The precision to begin with. */
  readonly first: number;
  /** The digits that a run must share with the one before. It then has as many more as it carried more. */
  readonly shared: number;
  /** Whether to go as deep as it takes to tell a tiny value from 0. */
  readonly isDeep: boolean;
  /** The values in doubles. */
  readonly before?: readonly Precise[];
}

/** Raises the precision until two runs agree. */
export function converge(calculate: Calculation, warn: Warn, { first, shared, isDeep, before }: Ladder): Precise[] {
  const deepest = Math.min(DEEPEST + shared, DIGITS_LIMIT - MORE_DIGITS);
  let previous: Run | undefined = before && { values: before };
  for (let [digits, step] = [first, MORE_DIGITS]; ; step *= 2) {
    const [notes, warnings] = [new Cancellation(), new Array<string>()];
    let [needed, lostPopulation] = [0, false];
    try {
      const arithmetic = preciseArithmetic(
        digits,
        (message) => warnings.push(message),
        (_, lost) => (lostPopulation ||= lost > digits - MORE_DIGITS),
      );
      const run = { values: calculate(watched(arithmetic, notes)), digits };
      const values = previous && confirmed(previous, run, shared);
      const { isZero } = arithmetic.scalars;
      const hasZero = (values ?? run.values).some(isZero);
      const shrank = previous?.digits && values?.some((value, k) => isZero(value) && !isZero(run.values[k]));
      const mayHide = shrank || (hasZero && notes.vanished);
      // A population that cancels in the most digits too is taken for 0.
      const depth = Math.max(notes.disparity, mayHide ? 2 * notes.range : 0, hasZero && lostPopulation ? deepest : 0);
      if (isDeep && depth > 0) needed = Math.min(deepest, Math.ceil(depth) + shared + 15);
      if (values && digits >= needed) {
        warnings.forEach(warn);
        // Unless the caller makes doubles of them, in which the value would be 0 anyway.
        if (mayHide && notes.range > digits - 10 && (digits < DEEPEST || shared !== SHARED_DIGITS))
          warn(unresolvedZero(digits - 10));
        return values;
      }
      previous = run;
    } catch (error) {
      // A divisor such as 1 − f may only seem to vanish.
      if (isUndefined(error) && notes.vanished) needed = Math.ceil(notes.range) + shared + MORE_DIGITS;
      if (error instanceof NotUniqueError || (isUndefined(error) && lostPopulation)) needed = Math.max(needed, deepest);
      needed = Math.min(needed, DIGITS_LIMIT - MORE_DIGITS);
      if (digits >= needed) throw notes.range > PRECISE_RANGE ? blameUnderflow(error, 'any arithmetic') : error;
      previous = undefined;
    }
    if (digits > Math.max(deepest + MORE_DIGITS, notes.range + 3 * MORE_DIGITS) || digits === DIGITS_LIMIT)
      throw new NoAnswerError('not-converged', `the values still change at the limit of ${digits} digits`);
    if (needed > digits + step) [digits, step] = [needed, MORE_DIGITS / 2];
    else digits = Math.min(digits + step, DIGITS_LIMIT);
  }
}

interface Run {
  readonly values: readonly Precise[];
  /** Missing for doubles, whose rounding may hide a true value. */
  readonly digits?: number;
}

/** The later run's values, if each agrees with the earlier one's. What shrinks along with the rounding is 0. */
function confirmed(earlier: Run, { values, digits }: Required<Run>, shared: number): Precise[] | undefined {
  if (earlier.values.length !== values.length) return undefined;
  const { re, im, add, sub, mul, i, zero, isZero, logMagnitude } = preciseScalars(digits);
  const shrinkage = earlier.digits === undefined ? Infinity : (digits - earlier.digits) / 2;
  const settled: Precise[] = [];
  for (const [k, value] of values.entries()) {
    const parts = [re, im].map((part) => {
      const [now, then] = [part(value), part(earlier.values[k])];
      if (!earlier.digits && logMagnitude(now) < -DEEPEST) return zero;
      if (isZero(now) || logMagnitude(sub(now, then)) < logMagnitude(now) - shared) return now;
      const isBesideMore = logMagnitude(now) < logMagnitude(value) - (digits - 10);
      const isRounding = logMagnitude(now) < logMagnitude(then) - shrinkage;
      return isBesideMore || isRounding ? zero : undefined;
    });
    if (!parts[0] || !parts[1]) return undefined;
    settled.push(add(parts[0], mul(i, parts[1])));
  }
  return settled;
}

export function unresolvedZero(digits: number): string {
  return `the terms of a value cancel to ${digits} digits, so it is given as 0, although it may only be tiny`;
}

/** Rates that have underflowed look like none. */
export function blameUnderflow(error: unknown, arithmetic: string): unknown {
  if (!(error instanceof NotUniqueError)) return error;
  const cause = `some rates underflow in ${arithmetic}, and without them the stationary state is not unique`;
  return new NoAnswerError('not-unique', `${cause}: raise T, or make the model smaller`);
}
