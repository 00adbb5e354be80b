import { range } from '../base/collections.js';
import { InputError } from '../base/errors.js';
import type { Signal } from './equation.js';
import { largest } from './vectors.js';

/** A signal is replaced by its polynomial through this many Chebyshev points of a step. */
const POINTS = 14;
/** The disc on which a signal is bounded, in steps. Cauchy's estimate then leaves 2·8⁻¹⁴ of the bound as error. */
const DISC = 2.5;
const INTERPOLATION_ERROR = 2.5 * (4 * (DISC - 0.5)) ** -POINTS;
/** What the polynomial's error may add to the state in one step, and as a share of a weak signal. */
const [TOLERANCE, RELATIVE_TOLERANCE] = [1e-11, 1e-8];
/** A change of the state that is lost in rounding, and one that even a population of 1e-30 does not feel. */
const [UNNOTICED, NEGLIGIBLE] = [1e-16, 1e-25];
/** So many halvings of a step at a kink come down to neighbouring doubles. */
const KINK_DEPTH = 12;
/** The search for the end of a drive starts so many decades past its typical time, and goes back by this ratio or more. */
const [FARTHEST, NEAREST, SHORTEST_STRIDE] = [90, 30, 1.05];

const NODES = range(POINTS).map((k) => (1 - Math.cos((Math.PI * (k + 0.5)) / POINTS)) / 2);

/** A signal, and the norm of the map that it multiplies. */
export interface Weighted {
  readonly signal: Signal;
  readonly norm: number;
}

/** The signals' values over a piece without edges, if none of them changes noticeably. */
export function constantValues(
  signals: readonly Weighted[],
  from: number,
  length: number,
  negligible = NEGLIGIBLE,
): number[] | undefined {
  const values: number[] = [];
  for (const { signal, norm } of signals) {
    const { centre, radius } = signal.around(from + length / 2, length / 2);
    const allowed = radius <= RELATIVE_TOLERANCE * Math.abs(centre) ? UNNOTICED : negligible;
    if (radius !== 0 && !(radius * norm * length <= allowed)) return undefined;
    // The value itself is asked for as well, since that is where a signal checks it.
    signal.at(from + length / 2);
    values.push(Math.abs(centre) * norm * length <= negligible ? 0 : centre);
  }
  return values;
}

/** Whether polynomials follow all signals over the step. It rests on bounds, not samples, so no pulse can hide. */
export function isResolved(signals: readonly Weighted[], from: number, length: number): boolean {
  return signals.every(({ signal, norm }) => {
    const { centre, radius } = signal.around(from + length / 2, DISC * length);
    const error = INTERPOLATION_ERROR * radius;
    if (error * norm * length <= NEGLIGIBLE || error <= 1e-13 * Math.abs(centre)) return true;
    return error * norm * length <= TOLERANCE && error <= RELATIVE_TOLERANCE * boundOn(signal, from, length);
  });
}

function boundOn(signal: Signal, from: number, length: number): number {
  const { centre, radius } = signal.around(from + length / 2, length / 2);
  return Math.abs(centre) + radius;
}

/** Whether a signal stays below `limit`. Where no bound says so, the samples close in, so that no spike can hide. */
function staysBelow(signal: Signal, limit: number, from: number, to: number, depth = KINK_DEPTH): boolean {
  if (boundOn(signal, from, to - from) <= limit) return true;
  const middle = (from + to) / 2;
  if (depth > 0 && from < middle && middle < to)
    return staysBelow(signal, limit, from, middle, depth - 1) && staysBelow(signal, limit, middle, to, depth - 1);
  return [from, to].every((time) => {
    // At a single time, only a formula such as 0/0 has no bound. Its neighbours speak for it.
    const value = boundOn(signal, time, 0);
    return value <= limit || value === Infinity;
  });
}

/** The signals' values over a step too short for a polynomial, at a kink or a jump, if it is too short to matter. */
export function valuesAtKink(signals: readonly Weighted[], from: number, length: number): number[] | undefined {
  const samples = signals.map(({ signal }) => [0.01, 0.5, 0.99].map((part) => signal.at(from + part * length)));
  const isSlight = signals.every(({ signal, norm }, k) => {
    const limit = 1e-10 / (norm * length);
    return largest(samples[k]) <= limit && staysBelow(signal, limit, from, from + length);
  });
  return isSlight ? samples.map(([, middle]) => middle) : undefined;
}

/** The interpolating polynomial, in the fraction of the step that has passed, lowest power first. */
export function polynomialOf(signal: Signal, from: number, length: number): Float64Array {
  const times = NODES.map((node) => from + node * length);
  // The nodes as the times were rounded, or a short step at a late time would interpolate that rounding.
  const nodes = times.map((time) => (time - from) / length);
  const coefficients = Float64Array.from(times, (time) => signal.at(time));
  for (let order = 1; order < POINTS; order++) {
    for (let k = POINTS - 1; k >= order; k--) {
      coefficients[k] = (coefficients[k] - coefficients[k - 1]) / (nodes[k] - nodes[k - order]);
    }
  }
  // From Newton's form to powers.
  for (let k = POINTS - 2; k >= 0; k--) {
    for (let i = k; i < POINTS - 1; i++) coefficients[i] -= nodes[k] * coefficients[i + 1];
  }
  return coefficients;
}

interface Settled {
  readonly from: number;
  readonly values: number[];
}

/**
 * The time from which the signals stay constant, with their last values. `start` is past all edges. The search begins
 * far beyond the `typical` time, since the signals carry the unit of energy, and nearer if their formulas overflow.
 */
export function finalValues(signals: readonly Weighted[], start: number, typical: number): Settled | undefined {
  const latest = Math.max(start, typical);
  for (let decades = FARTHEST; decades >= NEAREST; decades -= 5) {
    try {
      const found = settledBefore(signals, Math.max(start, 1e-30 * typical), latest * 10 ** decades);
      if (found) return found;
    } catch (error) {
      if (!(error instanceof InputError) || decades === NEAREST) throw error;
    }
  }
  return undefined;
}

/** Goes back from `end`, in strides that grow while the signals stay as they are. */
function settledBefore(signals: readonly Weighted[], start: number, end: number): Settled | undefined {
  let found: Settled | undefined;
  for (let to = Math.min(end, 1e300), stride = SHORTEST_STRIDE; to > start;) {
    const from = Math.max(start, to / stride);
    const values = constantValues(signals, from, to - from, UNNOTICED);
    if (values && !found?.values.some((value, k) => value !== values[k]))
      [found, to, stride] = [{ from, values }, from, Math.min(10, stride ** 2)];
    else if (stride > SHORTEST_STRIDE) stride = Math.max(SHORTEST_STRIDE, stride ** 0.25);
    else break;
  }
  return found && found.from < end / 10 ? found : undefined;
}
