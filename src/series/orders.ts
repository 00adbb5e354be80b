import { cancels } from '../algebra/components.js';
import type { Scalars } from '../algebra/scalars.js';
import { cached } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';

/** The scale e^(−c/ε)·ε^power·ln(1/ε)^logs for ε → 0⁺. `decay` is the index of c in its `Orders`, and 0 for c = 0. */
export interface Order {
  readonly decay: number;
  readonly power: number;
  readonly logs: number;
}

export function powerOrder(power: number): Order {
  return { decay: 0, power, logs: 0 };
}

export const UNITY = powerOrder(0);
export const LOGARITHM: Order = { decay: 0, power: 0, logs: 1 };
/** A bound on what falls faster than any power, where its size is not followed. */
export const BEYOND_ALL_POWERS = powerOrder(2 ** 20);

/** Powers are multiples of 1/POWER_DENOMINATOR, so they can be compared and written out exactly. */
export const POWER_DENOMINATOR = 360_360_000;

export function isBeyondAllPowers({ decay, power }: Order): boolean {
  return decay === 0 && power > 2 ** 10;
}

/** The scales of one expansion. They form an ordered group: the greater order is the smaller quantity. */
export class Orders<S> {
  /** Whether two exponents were given an order although they are equal at the model's values. */
  breaksTie = false;
  private readonly rates: S[];
  private readonly sums = new Map<string, number>();
  private readonly signs = new Map<string, number>();

  constructor(private readonly base: Scalars<S>) {
    this.rates = [base.zero];
  }

  /** e^(−rate/ε) */
  decaying(rate: S): Order {
    const { base, rates } = this;
    const known = rates.findIndex((other) => cancels(base, base.sub(rate, other), [rate, other]));
    return { decay: known >= 0 ? known : rates.push(rate) - 1, power: 0, logs: 0 };
  }

  rateOf({ decay }: Order): S {
    return this.rates[decay];
  }

  /** Negative where a is the larger quantity. In closed form, the order of two exponentials is an assumption. */
  readonly compare = (a: Order, b: Order): number => {
    if (a.decay !== b.decay) {
      const sign = cached(this.signs, `${a.decay} ${b.decay}`, () => {
        const difference = this.base.sub(this.rateOf(a), this.rateOf(b));
        this.breaksTie ||= this.base.approximate(difference).re === 0;
        return this.base.sign(difference);
      });
      if (sign === 0) throw new NoAnswerError('undefined', 'two exponentials cross here, so there is no derivative');
      return sign;
    }
    return Math.round((a.power - b.power) * POWER_DENOMINATOR) || b.logs - a.logs;
  };

  /** The order of the largest of these quantities. */
  dominant(orders: readonly (Order | undefined)[]): Order | undefined {
    return orders.reduce(
      (best, order) => (!best || (order && this.compare(order, best) < 0) ? order : best),
      undefined,
    );
  }

  product(a: Order, b: Order): Order {
    return { decay: this.summed(a, b), power: a.power + b.power, logs: a.logs + b.logs };
  }

  raised(a: Order, exponent: number): Order {
    const { decay } = a.decay ? this.decaying(this.base.mul(this.base.number(exponent), this.rateOf(a))) : a;
    return { decay, power: a.power * exponent + 0, logs: a.logs * exponent + 0 };
  }

  private summed(a: Order, b: Order): number {
    if (!a.decay || !b.decay) return a.decay || b.decay;
    return cached(this.sums, `${a.decay} ${b.decay}`, () => {
      const rates = [this.rateOf(a), this.rateOf(b)];
      const sum = this.base.add(rates[0], rates[1]);
      return cancels(this.base, sum, rates) ? 0 : this.decaying(sum).decay;
    });
  }
}
