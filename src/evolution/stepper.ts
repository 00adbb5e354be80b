import { cached, lazy, range } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import { Coast, HARMLESS_SPAN } from './coast.js';
import type { LinearEquation } from './equation.js';
import { runaway, type Limit } from './exponential.js';
import { constantValues, finalValues, isResolved, polynomialOf, valuesAtKink, type Weighted } from './pieces.js';
import { PreciseFlow, SETTLED } from './precise-flow.js';
import { checkedRadauStep, RADAU_STAGES } from './radau.js';
import { SteadyFlow } from './steady-flow.js';
import { combineMaps, storeMap, type ScaledMap } from './stored-map.js';
import { TAYLOR_REACH, TAYLOR_TERMS, taylorStep, type Modulated } from './taylor.js';
import { distance, largest } from './vectors.js';

const IMPLICIT_SIZE_LIMIT = 400;
/** Steps under a changing drive, between two times that were asked for. A small model takes minutes for them. */
const STEP_LIMIT = 3e6;
const STEPS_BETWEEN_FORECASTS = 20_000;
const FLOWS_KEPT = 4;

export interface StepperOptions {
  /** A time as a message shows it. */
  describe(time: number): string;
  /** Hears the time that has been reached. */
  onStep?(time: number): void;
  /** Makes this a second run of that one, with all that was rounded moved by a rounding. */
  readonly twinOf?: Stepper;
}

/** Carries a state forward. Each stretch goes to the method that suits it: exponential, power series or implicit. */
export class Stepper {
  /** ∫ scale·dt over the time that only doubles have followed. Their error is at most about a rounding of it. */
  exposure = 0;
  /** Whether it matters how the time of an edge was rounded. */
  hasFineEdge = false;
  private readonly constant: ScaledMap;
  private readonly driven: readonly (Weighted & { readonly map: ScaledMap })[];
  private readonly precise: PreciseFlow;
  /** The present stretch without a drive, and the exposure before it. */
  private free?: { readonly coast: Coast; readonly exposure: number };
  private readonly edges: readonly number[];
  private readonly flows = new Map<string, SteadyFlow>();
  /** The length of the last piece that the signals allowed. */
  private smooth = Infinity;
  /** The length that the implicit method proposes. */
  private reach = 0;
  /** Steps of the series to take before the implicit method is tried again. */
  private pause = 0;

  constructor(
    private readonly equation: LinearEquation,
    public state: Float64Array,
    private time: number,
    private readonly options: StepperOptions,
  ) {
    const jitter = options.twinOf !== undefined;
    this.constant = storeMap(equation.constant, equation, jitter);
    this.precise = options.twinOf?.precise ?? new PreciseFlow(equation, this.constant.scale);
    this.driven = equation.driven.map(({ map, signal }) => {
      const stored = storeMap(map, equation, jitter);
      return { map: stored, signal, norm: stored.norm };
    });
    this.edges = this.driven.flatMap(({ signal }) => signal.edges).sort((a, b) => a - b);
  }

  /** What the rounding of the time does to a state that more digits have followed. */
  get blur(): number {
    return this.free?.coast.blur ?? 0;
  }

  get isStored(): boolean {
    return [this.constant, ...this.driven.map(({ map }) => map)].every((map) => map.entries);
  }

  advanceTo(end: number): void {
    for (let steps = 1; this.time < end; steps++) {
      const edge = this.edges.find((time) => time > this.time) ?? Infinity;
      if (this.edges.includes(this.time)) this.leaveEdge();
      this.advancePiece(Math.min(edge, end));
      if (!(largest(this.state) < 1e100)) throw runaway();
      if (steps % STEPS_BETWEEN_FORECASTS === 0) this.forecast(steps, end);
      this.options.onStep?.(this.time);
    }
  }

  /** Goes on to t → ∞. */
  finish(): Limit {
    const fastest = Math.max(this.constant.norm, ...this.driven.map(({ norm }) => norm));
    if (this.driven.length === 0 || fastest === 0) return this.limitUnder([]);
    const last = finalValues(this.driven, Math.max(this.time, ...this.edges), 1 / fastest);
    if (!last) throw new NoAnswerError('undefined', 'the drive never settles, or too slowly for a limit at time inf');
    this.advanceTo(last.from);
    if (this.edges.includes(this.time)) this.leaveEdge();
    return this.limitUnder(last.values);
  }

  /** Where doubles find several stationary states, more digits may still see a slow leak or beat between them. */
  private limitUnder(values: readonly number[]): Limit {
    const rough = this.flow(values).limit(this.state);
    const precise = !rough.isUnique && values.every((value) => value === 0) && this.precise.settle(rough.state);
    if (!precise) return rough;
    const state = distance(precise.state, rough.state) < SETTLED ? rough.state : precise.state;
    return { ...rough, state, reached: precise.oscillates ? Infinity : rough.reached };
  }

  /** An edge is only known to a rounding of its time. The twin lets the jump act for that long. */
  private leaveEdge(): void {
    this.reach = 0;
    for (const { map, signal, norm } of this.driven) {
      const area = signal.edges.includes(this.time) ? signal.jumpAt(this.time) * Math.abs(this.time) : 0;
      if (!(area * norm > HARMLESS_SPAN && area < Infinity)) continue;
      [this.exposure, this.hasFineEdge, this.free] = [this.exposure + area * norm, true, undefined];
      if (!this.options.twinOf) continue;
      const kick = Math.min((area * Number.EPSILON) / 2, 0.3 / norm);
      this.state = taylorStep([{ map, polynomial: [1] }], this.state, kick) ?? this.state;
    }
  }

  /** One piece on the way to `stop`, before which no signal has an edge. */
  private advancePiece(stop: number): void {
    const { driven, time } = this;
    const endAfter = (length: number): number => (length < stop - time ? time + length : stop);
    let values = constantValues(driven, time, stop - time);
    let end = values ? stop : endAfter(this.smooth * 1.5);
    // Below this, the times inside a step are no longer distinct.
    const shortest = Math.max(2e-13 * Math.abs(time), 1e-40 * (stop - time));
    while (!(values ??= constantValues(driven, time, end - time))) {
      const length = end - time;
      if (length > shortest ? isResolved(driven, time, length) : (values = valuesAtKink(driven, time, length))) break;
      if (length <= shortest / 200) {
        const cause = `the drive is infinite, or changes too fast for doubles, near ${this.options.describe(time)}`;
        throw new NoAnswerError('not-converged', cause);
      }
      end = endAfter(length * 0.7);
    }
    if (end < stop) this.smooth = Math.max(end - time, shortest);
    if (values) return this.advanceSteadily(values, end);
    this.free = undefined;
    this.advanceDriven(end);
    this.expose(
      driven.map(({ signal }) => signal.around(time, 0).centre),
      this.time - time,
    );
  }

  private advanceSteadily(values: readonly number[], end: number): void {
    const { state, time, exposure } = this;
    if (values.some((value) => value !== 0)) this.free = undefined;
    else this.free ??= { coast: new Coast(this.precise, this.flow([]), { state, time }), exposure };
    this.state = this.free ? this.free.coast.advance(state, time, end) : this.flow(values).advance(state, end - time);
    if (this.free?.coast.isChecked) this.exposure = this.free.exposure;
    else this.expose(values, end - time);
    [this.time, this.reach] = [end, 0];
  }

  private expose(values: readonly number[], length: number): void {
    const { constant, driven } = this;
    this.exposure +=
      length * values.reduce((sum, value, k) => sum + Math.abs(value) * driven[k].map.scale, constant.scale);
  }

  /** One step towards `end`, up to which polynomials follow the signals. */
  private advanceDriven(end: number): void {
    const { time, state } = this;
    const norm = this.driven.reduce((sum, { signal, norm }) => {
      const { centre, radius } = signal.around((time + end) / 2, (end - time) / 2);
      return sum + norm * (Math.abs(centre) + radius);
    }, this.constant.norm);
    const explicit = TAYLOR_REACH / norm;
    const breakEven = explicit * this.implicitCost();
    const within = (length: number): number => (length < end - time ? time + length : end);
    if (end - time > breakEven && this.pause-- <= 0) {
      const to = within(Math.max(this.reach, breakEven));
      const [parts, step] = [this.partsOver(to), to - time];
      const { populations } = this.equation;
      const { next: halves, error } = checkedRadauStep(parts, state, step, { populations, shortStep: explicit });
      this.reach = step * Math.min(4, Math.max(0.2, 0.8 * error ** (-1 / (RADAU_STAGES + 1))));
      if (halves && error <= 1) [this.state, this.time] = [halves, to];
      else if (this.reach < breakEven) this.pause = 5 * this.implicitCost();
      return;
    }
    for (let to = within(explicit); ; to = (time + to) / 2) {
      if (to - time <= 1e-13 * Math.abs(time) || to - time < 1e-6 * Math.min(explicit, end - time)) {
        const cause = `the fastest rate is too high to follow the drive near ${this.options.describe(time)}`;
        throw new NoAnswerError('not-converged', cause);
      }
      const next = taylorStep(this.partsOver(to), state, to - time);
      if (next) return void ([this.state, this.time] = [next, to]);
    }
  }

  private partsOver(end: number): Modulated[] {
    const { time } = this;
    const driven = this.driven.map(({ map, signal }) => ({ map, polynomial: polynomialOf(signal, time, end - time) }));
    return [{ map: this.constant, polynomial: [1] }, ...driven];
  }

  /** The cost of an implicit step with its error estimate, in steps of the series. */
  private readonly implicitCost = lazy((): number => {
    const { size } = this.equation;
    if (!this.isStored || size > IMPLICIT_SIZE_LIMIT) return Infinity;
    const series = this.driven.reduce((sum, { map }) => sum + map.cost + 14 * size, this.constant.cost + 500);
    return 4 + (RADAU_STAGES * size) ** 3 / (TAYLOR_TERMS * series);
  });

  private flow(values: readonly number[]): SteadyFlow {
    const key = values.some((value) => value !== 0) ? values.join() : '';
    if (!this.flows.has(key) && this.flows.size >= FLOWS_KEPT) this.flows.clear();
    return cached(this.flows, key, () => {
      const map = combineMaps([[1, this.constant], ...values.map((value, k) => [value, this.driven[k].map] as const)]);
      const { size, populations } = this.equation;
      return new SteadyFlow(map, key ? { size, populations } : this.equation);
    });
  }

  /** Refuses early where the drive, sampled over the rest of the way, will need too many steps. */
  private forecast(steps: number, end: number): void {
    const [rest, samples] = [end - this.time, 16];
    const hopeless = range(samples).filter(
      (k) => !isResolved(this.driven, this.time + (rest * (k + 0.5)) / samples, rest / STEP_LIMIT / 2),
    );
    if (steps < STEP_LIMIT && hopeless.length < samples / 2) return;
    const cause = `following the drive up to ${this.options.describe(end)} is past the limit of ${STEP_LIMIT} steps`;
    throw new NoAnswerError('over-budget', `${cause}: ask for shorter times, or go to the drive's rotating frame`);
  }
}
