import { cached, range } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import { DIGITS_LIMIT, preciseScalars } from '../numeric/precise.js';
import type { LinearEquation, PreciseMap } from './equation.js';
import { runaway } from './exponential.js';
import { distance, largest } from './vectors.js';

/** Products of long integers in a ladder of squares. This many take a few seconds. */
const WORK_LIMIT = 2e7;
/** The count of short steps must be a double. */
const RUNG_LIMIT = 1000;
/** Each squaring doubles the error. These bits are left after the last, and hold values down to `SMALLEST`. */
const SPARE_BITS = 200;
export const SMALLEST = 1e-45;

/** A limit is checked over about 1e37 of the fastest periods. */
const SETTLING_RUNGS = 128;
/** States this close count as the same limit. */
export const SETTLED = 1e-9;

interface Moving {
  readonly state: Float64Array;
  /** Its largest rate of change. */
  readonly speed: number;
}

interface Settling {
  /** The mean over a very long time, which starts as late. */
  readonly state: Float64Array;
  readonly oscillates: boolean;
}

/** Each number is an integer times 2^−bits. */
type Vector = readonly bigint[];
type Matrix = readonly Vector[];

const sizeOf = (value: bigint): bigint => (value < 0n ? -value : value);

/** exp(A·t) by repeated squaring, in fixed point. */
class Ladder {
  /** A·step, whose rows sum to at most 1/2 in size. */
  private readonly generator: Matrix;
  private readonly step: number;
  private readonly rungs: Matrix[];

  constructor(
    private readonly map: PreciseMap,
    private readonly bits: bigint,
  ) {
    const sums = map.rows.map((row) => row.reduce((sum, { re }) => sum + re.abs().toNumber(), 0));
    const exponent = Math.floor(-1 - Math.log2(Math.max(1e-300, ...sums)));
    this.step = 2 ** exponent;
    const factor = preciseScalars(DIGITS_LIMIT)
      .number(2)
      .re.pow(Number(bits) + exponent);
    this.generator = map.rows.map((row) => row.map(({ re }) => BigInt(re.times(factor).toFixed(0))));
    const columns = sums.map((_, k) =>
      this.series(
        sums.map((_, row) => BigInt(row === k) << bits),
        1,
      ),
    );
    this.rungs = [transposed(columns)];
  }

  advance(start: Float64Array, time: number): Moving {
    const rest = time % this.step;
    let vector = this.series(this.entered(start), rest / this.step);
    for (let steps = (time - rest) / this.step, rung = 0; steps > 0; steps = Math.floor(steps / 2), rung++) {
      if (steps % 2) vector = this.apply(this.rung(rung), vector);
    }
    return { state: this.left(vector), speed: this.speedOf(vector) };
  }

  /** The mean of the powers of P below 2ⁿ is the product of (1 + P^(2^k))/2. */
  settle(start: Float64Array, rungs: number): Settling {
    const last = this.apply(this.rung(rungs), this.entered(start));
    const mean = range(rungs).reduce(
      (vector, k) => this.apply(this.rung(k), vector).map((value, row) => (value + vector[row]) / 2n),
      last,
    );
    const state = this.left(mean);
    const oscillates = distance(this.left(last), state) > SETTLED;
    if (oscillates && this.speedOf(last) * this.step * 2 ** rungs < 10) {
      const cause = 'the state still drifts at the limit of about 1e37 fastest periods';
      throw new NoAnswerError('over-budget', `${cause}: ask for a long finite time`);
    }
    return { state, oscillates };
  }

  private speedOf(vector: Vector): number {
    return largest(this.apply(this.generator, vector).map((value) => this.floating(value))) / this.step;
  }

  private entered(state: Float64Array): Vector {
    return Array.from(this.map.enter(state), (value) => this.fixed(value));
  }

  private left(vector: Vector): Float64Array {
    const state = Float64Array.from(vector, (value) => this.floating(value));
    return this.map.leave(state.map((value) => (Math.abs(value) < SMALLEST ? 0 : value)));
  }

  private rung(index: number): Matrix {
    const { rungs, bits } = this;
    while (rungs.length <= index) {
      const last = rungs[rungs.length - 1];
      if (last.some((row) => row.some((value) => sizeOf(value) >> bits > 1n << 300n))) throw runaway();
      rungs.push(transposed(transposed(last).map((column) => this.apply(last, column))));
    }
    return rungs[index];
  }

  /** exp(A·step·fraction)·vector */
  private series(vector: Vector, fraction: number): Vector {
    const factor = this.fixed(fraction);
    let [sum, term] = [vector, vector];
    for (let order = 1n; term.some((value) => sizeOf(value) > 1n); order++) {
      term = this.apply(this.generator, term).map((value) => ((value * factor) >> this.bits) / order);
      sum = sum.map((value, k) => value + term[k]);
    }
    return sum;
  }

  private apply(matrix: Matrix, vector: Vector): bigint[] {
    return matrix.map((row) => {
      let sum = 0n;
      for (let k = 0; k < row.length; k++) if (row[k] && vector[k]) sum += row[k] * vector[k];
      return sum >> this.bits;
    });
  }

  private fixed(value: number): bigint {
    return BigInt(Math.round(value * 2 ** SPARE_BITS)) << (this.bits - BigInt(SPARE_BITS));
  }

  private floating(value: bigint): number {
    const dropped = Math.max(0, 4 * value.toString(16).length - 100);
    return Number(value >> BigInt(dropped)) * 2 ** (dropped - Number(this.bits));
  }
}

function transposed(matrix: Matrix): Matrix {
  return range(matrix.length).map((column) => matrix.map((row) => row[column]));
}

/** The undriven evolution of a small equation, with as many digits as the time needs. */
export class PreciseFlow {
  private readonly ladders = new Map<number, Ladder | undefined>();

  /** `scale` is the largest energy or rate that went into the constant map. */
  constructor(
    readonly equation: LinearEquation,
    readonly scale: number,
  ) {}

  reaches(time: number): boolean {
    return this.allows(this.rungsFor(time), WORK_LIMIT);
  }

  /** For a time that it `reaches`. Nothing, if the equation cannot be had with more digits. */
  advance(state: Float64Array, time: number): Moving | undefined {
    return this.ladderOf(this.rungsFor(time))?.advance(state, time);
  }

  /** Nothing, if that is out of reach. This is a check that seldom changes anything, so it gets less work. */
  settle(state: Float64Array): Settling | undefined {
    if (!this.allows(SETTLING_RUNGS, WORK_LIMIT / 3)) return undefined;
    return this.ladderOf(SETTLING_RUNGS)?.settle(state, SETTLING_RUNGS);
  }

  private rungsFor(time: number): number {
    return Math.log2(this.scale * time * this.equation.size) + 4;
  }

  private allows(rungs: number, work: number): boolean {
    const { size, precise } = this.equation;
    return precise !== undefined && rungs * size ** 3 <= work && rungs < RUNG_LIMIT;
  }

  private ladderOf(rungs: number): Ladder | undefined {
    const bits = SPARE_BITS + 2 ** Math.max(6, Math.ceil(Math.log2(rungs)));
    return cached(this.ladders, bits, () => {
      const map = this.equation.precise?.(Math.ceil(bits * Math.log10(2)) + 5);
      return map && new Ladder(map, BigInt(bits));
    });
  }
}
