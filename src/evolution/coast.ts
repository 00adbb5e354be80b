import { lazy } from '../base/collections.js';
import { NoAnswerError, unless } from '../base/errors.js';
import { SMALLEST, type PreciseFlow } from './precise-flow.js';
import type { SteadyFlow } from './steady-flow.js';

/** Up to this product of scale and time, the rounding of the entries moves the state by less than 1e-9. */
export const HARMLESS_SPAN = 1e6;
/** Coming to rest takes some thousand lifetimes. Motion that ends within this span has no time to gather rounding. */
const RESTING_SPAN = 1e3 * HARMLESS_SPAN;
/** Doubles that agree so far with more digits are trusted for twice the time. */
const AGREEMENT = 1e-10;

/** A stretch of time without a drive. Once it is long, more digits check the doubles, and take over if those fail. */
export class Coast {
  /** What the rounding of the time itself does to the state. */
  blur = 0;
  /** Whether more digits vouch for the last state. */
  isChecked = false;
  private trusted: number;
  private hasFailed = false;

  constructor(
    private readonly precise: PreciseFlow,
    private readonly rough: SteadyFlow,
    private readonly start: { readonly state: Float64Array; readonly time: number },
  ) {
    this.trusted = HARMLESS_SPAN / precise.scale;
  }

  /** The state at `time`, from the `last` one, which holds at `from`. */
  advance(last: Float64Array, from: number, time: number): Float64Array {
    const inDoubles = (): Float64Array => this.rough.advance(last, time - from);
    const passed = time - this.start.time;
    if (passed <= this.trusted) return inDoubles();
    const isWorthIt = this.precise.reaches(passed) && !this.restsSoon();
    const precise = isWorthIt ? this.precise.advance(this.start.state, passed) : undefined;
    this.isChecked = precise !== undefined;
    this.blur = (Number.EPSILON / 2) * Math.max(Math.abs(time), passed) * (precise?.speed ?? 0);
    if (!precise) return inDoubles();
    const rough = this.hasFailed ? undefined : unless(NoAnswerError, inDoubles);
    const agrees = (value: number, k: number): boolean =>
      Math.abs(value - precise.state[k]) <=
      AGREEMENT * (k < this.precise.equation.populations ? Math.abs(value) : 1) + SMALLEST;
    this.hasFailed = !rough?.every(agrees);
    if (!rough || this.hasFailed) return precise.state;
    this.trusted = 2 * passed;
    return rough;
  }

  private readonly restsSoon = lazy(() =>
    unless(NoAnswerError, () => this.rough.restsWithin(this.start.state, RESTING_SPAN / this.precise.scale)),
  );
}
