import { NoAnswerError } from '../base/errors.js';
import type { LinearEquation } from './equation.js';
import { Exponential, runaway, type Limit } from './exponential.js';
import { fromEntries, type StoredMap } from './stored-map.js';
import { TAYLOR_REACH, TAYLOR_TERMS, taylorStep } from './taylor.js';
import { distance } from './vectors.js';

/** One squaring takes about two seconds here, and the ladder half a gigabyte. */
export const DENSE_LIMIT = 1100;
/** In multiplications: about a quarter of an hour. */
const WORK_LIMIT = 5e11;
const AT_REST = 1e-12;
const STEPS_BETWEEN_CHECKS = 50;

/** The evolution under one constant map: by power series, or by squaring once that has become the cheaper way. */
export class SteadyFlow {
  private exponential?: Exponential;
  private spent = 0;

  constructor(
    private readonly map: StoredMap,
    private readonly equation: Pick<LinearEquation, 'size' | 'populations' | 'stationary' | 'hiddenLimit'>,
  ) {}

  advance(state: Float64Array, time: number): Float64Array {
    if (this.map.norm === 0 || time === 0) return state;
    const squarings = 2 + Math.log2(1 + time * this.map.norm);
    const { size } = this.equation;
    this.spent += this.seriesCost(time);
    const exponential =
      this.spent > squarings * size ** 3 + 20 * size * (this.map.entries?.length ?? 0)
        ? this.dense()
        : this.exponential;
    return exponential ? exponential.advance(state, time) : this.march(state, time);
  }

  limit(state: Float64Array): Limit {
    if (this.map.norm === 0) return { state, reached: 0, isUnique: false };
    const { size, populations } = this.equation;
    const stationary =
      this.equation.hiddenLimit?.() ?? (size > DENSE_LIMIT / 10 ? this.equation.stationary?.() : undefined);
    if (stationary) return { state: stationary, reached: 0, isUnique: true };
    const exponential = populations > 0 ? this.dense() : undefined;
    if (exponential) return exponential.limit(state);
    const cause = `the limit from an initial state has ${size} unknowns, past the limit of ${DENSE_LIMIT}`;
    throw new NoAnswerError('over-budget', `${cause}: ask for a long finite time`);
  }

  /** Whether the state reaches the only stationary one within that time. */
  restsWithin(state: Float64Array, time: number): boolean {
    const limit = this.dense()?.limit(state, time);
    return limit !== undefined && limit.isUnique && limit.reached <= time;
  }

  private dense(): Exponential | undefined {
    const { size, populations } = this.equation;
    const { entries } = this.map;
    // The entries keep slow rates beside fast ones, which a quicker `addTo` need not.
    if (size <= DENSE_LIMIT && entries)
      this.exponential ??= new Exponential(fromEntries(entries, size), size, populations);
    return this.exponential;
  }

  private seriesCost(time: number): number {
    return Math.ceil((time * this.map.norm) / TAYLOR_REACH) * TAYLOR_TERMS * this.map.cost;
  }

  /** Steps of the power series. A long march ends when it has reached the stationary state. */
  private march(start: Float64Array, time: number): Float64Array {
    const parts = [{ map: this.map, polynomial: [1] }];
    const isLong = this.seriesCost(time) > WORK_LIMIT / 50;
    const stationary = isLong ? this.equation.stationary?.() : undefined;
    if (!stationary) this.checkBudget(time);
    let [state, step, gap] = [start, TAYLOR_REACH / this.map.norm, Infinity];
    for (let passed = 0, steps = 0; passed < time; steps++) {
      if (stationary && steps % STEPS_BETWEEN_CHECKS === 0) {
        const before = gap;
        gap = distance(state, stationary);
        if (gap < AT_REST) return stationary;
        const checksLeft = gap < before ? Math.log(gap / AT_REST) / Math.log(before / gap) : Infinity;
        const needed = Math.min(time - passed, checksLeft * STEPS_BETWEEN_CHECKS * step);
        if (gap < before) this.checkBudget(needed / 10);
        this.checkBudget(passed);
      }
      const length = Math.min(step, time - passed);
      const next = taylorStep(parts, state, length);
      if (next) [state, passed] = [next, length < step ? time : passed + length];
      else if ((step /= 2) * this.map.norm < 1e-3) throw runaway();
    }
    return state;
  }

  private checkBudget(time: number): void {
    if (this.seriesCost(time) <= WORK_LIMIT) return;
    const cause = `with ${this.equation.size} unknowns, so long a time beside the fastest rate is past the limit`;
    throw new NoAnswerError('over-budget', `${cause}: ask for shorter times or inf, or use fewer states`);
  }
}
