import { reliableDigits } from '../algebra/components.js';
import { magnitude, total } from '../algebra/functions.js';
import type { FloatingScalars } from '../algebra/scalars.js';
import type { Scale } from '../algebra/scale.js';
import { blockScale } from '../spectrum/eigensystem.js';
import type { StationaryProblem } from '../stationary/solver.js';
import type { Arithmetic } from './arithmetic.js';

/** A value this many digits below the numbers that made it has fewer than ten left in doubles. */
const FAINT = 6;
/** A larger space is not worked out again on a mere suspicion. */
const FEW_STATES = 32;

/** Where a run in a rounding arithmetic subtracted nearly equal numbers. Sizes are in decimal digits. */
export class Cancellation {
  /** The most that a current, or a sum of quantities, lost without vanishing. */
  lostInResults = 0;
  /** Such a sum was all rounding. */
  vanished = false;
  /** Something else may have lost digits: a sum in the model, the eigenstates of close levels, stiff rates. */
  isSuspect = false;
  /** The most by which an average, or an element of an operator, lies below the numbers that made it. */
  faintest = 0;
  /** Set it to collect, for each result, how an error in the state grows as a share of it. Each keeps its state alive. */
  gains?: (() => number)[];
  /** Of the most extreme Boltzmann factor. A true value can lie about that far below its terms. */
  range = 0;
  /** The most by which the terms of a sum in the model differ, as in 1 + 1e-20. */
  disparity = 0;
}

/** The same arithmetic, which tells `notes` what it sees. */
export function watched<S, M>(base: Arithmetic<S, M>, notes: Cancellation): Arithmetic<S, M> {
  const plain = base.scalars as FloatingScalars<S>;
  const { logMagnitude, approximate, isZero } = plain;
  const reliable = reliableDigits(plain);
  let [hasState, hasExponential] = [false, false];

  function noteExponent(exponent: number): void {
    hasExponential = true;
    if (Math.abs(exponent) * Math.LOG10E > notes.range) notes.range = Math.abs(exponent) * Math.LOG10E;
  }

  function measure(terms: readonly S[]): { value: S; lost: number; disparity: number } {
    const value = total(plain, terms);
    const sizes = terms.filter((term) => !isZero(term)).map(logMagnitude);
    if (sizes.length < 2) return { value, lost: 0, disparity: 0 };
    const largest = sizes.reduce((a, b) => Math.max(a, b));
    return { value, lost: largest - logMagnitude(value), disparity: largest - sizes.reduce((a, b) => Math.min(a, b)) };
  }

  function noteResult(lost: number): void {
    if (lost > reliable) notes.vanished = true;
    else if (lost > notes.lostInResults) notes.lostInResults = lost;
  }

  const scalars: FloatingScalars<S> = {
    ...plain,
    sum(terms) {
      const { value, lost, disparity } = measure(terms);
      if (hasState) noteResult(lost);
      // Two equal parameters cancel exactly, but 1 − f(−40) only seems to.
      else if (lost > FAINT && (hasExponential || !isZero(value))) notes.isSuspect = true;
      if (!hasState && !hasExponential && disparity > notes.disparity) notes.disparity = disparity;
      if (hasExponential && isZero(value) && lost > 0) notes.vanished ||= notes.range > reliable;
      return value;
    },
    fermi(energy, mu, temperature) {
      noteExponent((approximate(energy).re - approximate(mu).re) / approximate(temperature).re);
      return plain.fermi(energy, mu, temperature);
    },
    bose(energy, temperature) {
      noteExponent(approximate(energy).re / approximate(temperature).re);
      return plain.bose(energy, temperature);
    },
    apply(name, a) {
      if (name === 'exp' || name === 'tanh') noteExponent(approximate(a).re);
      return plain.apply(name, a);
    },
  };

  function notice(value: S, scale: () => Scale, isDifference = false): void {
    if (isDifference) noteResult(Math.log10(+scale()) - logMagnitude(value));
    else if (!isZero(value)) notes.faintest = Math.max(notes.faintest, Math.log10(+scale()) - logMagnitude(value));
  }

  /** Far from the energies, in either direction, the rates cost the coherences digits that no pivot shows. */
  function isStiff({ matrices, generator }: StationaryProblem<S, M>): boolean {
    const [energy, rate] = [generator.hamiltonian, generator.drift].map((operator) =>
      Math.max(...matrices.entries(operator).map(({ value }) => logMagnitude(value))),
    );
    return Number.isFinite(energy + rate) && (rate > energy + 3 || rate < energy - 8);
  }

  return {
    ...base,
    scalars,
    notice,
    noteGain: (value, gain) => void notes.gains?.push(() => Math.log10(gain()) - logMagnitude(value)),
    netSum(terms) {
      const { value, lost } = measure(terms);
      noteResult(lost);
      if (lost > reliable) return plain.zero;
      return base.settle(value, () => terms.reduce((sum, term) => sum + magnitude(plain, term), 0));
    },
    diagonalise(block) {
      const found = base.diagonalise(block);
      const close = +blockScale(plain, block) * 10 ** -FAINT;
      const energies = found.values.map((value) => approximate(value).re).sort((a, b) => a - b);
      notes.isSuspect ||= energies.some((energy, k) => energies[k + 1] - energy < close);
      return found;
    },
    stationary(problem, sectors) {
      hasState = true;
      notes.isSuspect ||= problem.matrices.size <= FEW_STATES && isStiff(problem);
      return base.stationary(problem, sectors);
    },
  };
}
