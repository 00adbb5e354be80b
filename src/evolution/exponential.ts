import { lazy } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import { doubles } from '../numeric/doubles.js';
import { eliminateDoubles } from '../stationary/floating.js';
import { DriftingStateError, NotUniqueError } from '../stationary/solver.js';
import { Propagator } from './propagator.js';
import type { StoredMap } from './stored-map.js';
import { taylorStep } from './taylor.js';
import { distance, largest } from './vectors.js';

/** Past 2¹⁷ short steps, rounding may drain a dark state by 1e-11, so the limit is looked for first. */
const LONG_RUNG = 17;
/** After 2³⁴ short steps, rounding has moved an undamped oscillation by about 1e-6. */
const PATIENT_RUNG = 34;
/** Within 2⁵⁶ of its own periods, rounding alone can damp an oscillation out. */
const FADING_RUNGS = 56;
/** These squarings, with the two that `reached` adds, take a decay from 1e-13 to below the range of doubles. */
const UNDERFLOW_RUNGS = 3;
/** Rates that differ by more than 2⁴⁰⁰ are past the limit. */
const RUNG_LIMIT = 400;

export interface Limit {
  /** The time average, if the state does not come to rest. */
  readonly state: Float64Array;
  /** From this time on the state is its limit. It is infinite where an oscillation lasts. */
  readonly reached: number;
  /** Whether every start leads to it. */
  readonly isUnique: boolean;
}

/** exp(A·t) for any t, from a ladder of repeated squares. A time 1e18 times the shortest takes 60 of them. */
export class Exponential {
  private readonly step: number;
  private readonly rungs: Propagator[];

  constructor(
    private readonly map: StoredMap,
    private readonly size: number,
    private readonly populations: number,
  ) {
    const sums = new Float64Array(size);
    for (const { column, value } of map.entries ?? []) sums[column] += Math.abs(value);
    // A power of two, so that a time splits into rungs exactly.
    this.step = 2 ** Math.floor(-1 - Math.log2(largest(sums)));
    this.rungs = [Propagator.short(map, size, populations, this.step)];
  }

  advance(state: Float64Array, time: number): Float64Array {
    if (time > this.step * 2 ** LONG_RUNG && this.populations > 0) {
      const limit = this.limit(state, time);
      this.checkPhases(state, Math.min(time, limit.reached));
      if (time >= limit.reached) return limit.state;
    }
    const rest = time % this.step;
    let result = taylorStep([{ map: this.map, polynomial: [1] }], state, rest) ?? state.map(() => NaN);
    for (let steps = (time - rest) / this.step, rung = 0; steps > 0; steps = Math.floor(steps / 2), rung++) {
      if (steps % 2) result = this.rung(rung).apply(result);
    }
    return result;
  }

  /** The state at t → ∞. The search for when it is reached ends at `horizon`. */
  limit(start: Float64Array, horizon = Infinity): Limit {
    const { project, rungs } = this.projector();
    const state = project(start);
    const last = Math.min(rungs, Math.log2(horizon / this.step));
    let reached = Infinity;
    for (let rung = 0, near = 0, still = 0; rung <= last; rung++) {
      const moved = this.rung(rung).apply(start);
      const gap = distance(moved, state);
      if (!(gap < 1e6)) throw runaway();
      // Where the state is not unique, rounding grows along the ladder.
      near = gap <= Math.min(1e-9, 1e-14 + (rungs < RUNG_LIMIT ? 4e-16 * 2 ** rung : 0)) ? near + 1 : 0;
      const isStill = rung > 0 && this.rung(rung).distanceTo(this.rung(rung - 1)) < 1e-13 && this.isProjector(rung);
      if (near < 3 && !isStill) {
        if (reached < Infinity) break;
        continue;
      }
      reached = this.step * 2 ** (rung + 2);
      // Small populations may still be on their way.
      const hasArrived = (value: number, k: number): boolean => Math.abs(moved[k] - value) <= 1e-10 * Math.abs(value);
      if (horizon === Infinity || state.subarray(0, this.populations).every(hasArrived)) break;
      if (isStill && ++still === UNDERFLOW_RUNGS) break;
    }
    return { state, reached, isUnique: this.nullSpace().dimension === 1 };
  }

  /** Refuses an oscillation that outlasts doubles. A second run would lose it too, and agree on its average. */
  private checkPhases(start: Float64Array, time: number): void {
    for (let rung = FADING_RUNGS; this.step * 2 ** rung <= time; rung++) {
      const state = this.rung(rung).apply(start);
      if (!(distance(this.rung(rung - FADING_RUNGS).apply(state), state) > 1e-4)) continue;
      const cause = 'an oscillation lasts so long that its phase hangs on the rounding of the energies';
      throw new NoAnswerError('not-converged', `${cause}: ask for shorter times or inf`);
    }
  }

  private isProjector(rung: number): boolean {
    return Math.abs(this.rung(rung).trace - this.nullSpace().dimension) < 1e-6;
  }

  private rung(index: number): Propagator {
    if (index > RUNG_LIMIT)
      throw new NoAnswerError('over-budget', 'the time is past the limit of 1e120 fastest periods');
    const { rungs } = this;
    while (rungs.length <= index) rungs.push(rungs[rungs.length - 1].times(rungs[rungs.length - 1]));
    return rungs[index];
  }

  /** The stationary solver's elimination tells a slow rate from the rounding of a cancellation. */
  private readonly nullSpace = lazy((): { dimension: number; vector?: Float64Array } => {
    try {
      const elimination = eliminateDoubles(this.size, this.populations, (tableau) => {
        for (const { row, column, value, parts } of this.map.entries ?? [])
          tableau.add(row, column, doubles.number(value), parts);
      });
      return { dimension: 1, vector: new Float64Array(this.size).map((_, slot) => elimination.unknown(slot).re) };
    } catch (error) {
      if (error instanceof NotUniqueError && !(error instanceof DriftingStateError))
        return { dimension: error.dimension };
      throw error;
    }
  });

  /** The projector on the stationary states, and for how many rungs it pays to wait for it. */
  private readonly projector = lazy((): { project(state: Float64Array): Float64Array; rungs: number } => {
    const { dimension, vector } = this.nullSpace();
    if (vector) {
      const traceOf = (state: Float64Array): number => state.subarray(0, this.populations).reduce((a, b) => a + b, 0);
      return { project: (state) => vector.map((value) => value * traceOf(state)), rungs: RUNG_LIMIT };
    }
    // P·(1 + P)/2 lasts 1.5 times as long as P and damps oscillations. A projector's trace is its rank.
    let average = this.rungs[0];
    for (let round = 0; round < RUNG_LIMIT && average.trace > dimension - 0.5; round++) {
      const before = average;
      average = average.times(average.halfway());
      if (!(Math.abs(average.trace - dimension) < 1e-2 && average.distanceTo(before) < 1e-2)) continue;
      for (let squaring = 0; squaring < 4; squaring++) average = average.times(average);
      return {
        project: (state) => withoutRemnants(average, state),
        rungs: Math.max(PATIENT_RUNG, round * Math.log2(1.5) + 9),
      };
    }
    const cause = 'the stationary state is not unique, and the rates differ too much to find the limit in doubles';
    throw new NoAnswerError('not-converged', cause);
  });
}

/** What a second projection still shrinks is the remnant of a decay, and its limit is 0. */
function withoutRemnants(projector: Propagator, state: Float64Array): Float64Array {
  const once = projector.apply(state);
  return projector.apply(once).map((value, k) => (Math.abs(value) < 1e-6 * Math.abs(once[k]) ? 0 : value));
}

export function runaway(): NoAnswerError {
  return new NoAnswerError(
    'not-converged',
    'the state grows without bound: this kinetics is unstable here, or rounding has taken over at so long a time',
  );
}
