import { rounds } from '../algebra/components.js';
import { isSeries } from '../algebra/expanded.js';
import { magnitude, total } from '../algebra/functions.js';
import { NoAnswerError } from '../base/errors.js';
import type { Settling } from '../stationary/factorise.js';
import { Orders, UNITY, type Order } from './orders.js';

export interface Term<S> {
  readonly order: Order;
  readonly value: S;
}

/**
 * Σ value·order + O(rest) for ε → 0⁺, the largest term first. Without `rest` it is exact. Every operation bounds its
 * own remainder, so a term that is there is right, and too few terms show as a remainder that is too large.
 */
export interface Series<S> {
  readonly terms: readonly Term<S>[];
  readonly rest?: Order;
  /** Whether it may have an imaginary part, if only in the remainder. */
  readonly isComplex: boolean;
}

/** What a series needs of the arithmetic of its coefficients. */
export interface Coefficients<S> extends Settling<S> {
  netSum(terms: readonly S[]): S;
  abbreviate(value: S): S;
  mayVanish(value: S): boolean;
}

/** One attempt at an expansion. */
export class Expansion<S> {
  readonly orders: Orders<S>;
  /** Whether the work so far holds only for ε > 0, as √(ε²) = ε does. */
  isOneSided = false;
  /** Whether a difference was taken for 0 because its first terms are. */
  assumesEquality = false;

  constructor(
    readonly base: Coefficients<S>,
    /** Whether e^(−c/ε) is followed. If not, it is only known to be beyond all powers, which needs no order of the c. */
    readonly followsExponentials: boolean,
    /** A small ε, for estimates of size. */
    readonly sample: number,
    /** The highest power at which two energies part. */
    readonly partingOrder: () => number,
    /** Whether linear systems are eliminated in series, and not solved order by order. */
    readonly eliminates = false,
  ) {
    this.orders = new Orders(base.scalars);
  }
}

/** The terms at hand do not decide a step, so the expansion has to be tried again with more. */
export class Unresolved extends Error {
  constructor(
    readonly expansion: unknown,
    /** The remainder that is in the way. */
    readonly rest: Order,
  ) {
    super('an expansion needs more terms');
  }
}

/** The rational operations on series. An infinite expansion is cut after `depth` terms. */
export class SeriesRing<S> {
  readonly zero: Series<S> = { terms: [], isComplex: false };
  readonly one: Series<S>;
  readonly orders: Orders<S>;
  private readonly isRounded: boolean;
  private readonly sum: (terms: readonly S[]) => S;
  private readonly conjugates = new WeakMap<Series<S>, Series<S>>();

  constructor(
    readonly expansion: Expansion<S>,
    readonly depth: number,
  ) {
    const { base } = expansion;
    this.orders = expansion.orders;
    this.isRounded = rounds(base.scalars) && !isSeries(base.scalars.one);
    this.one = this.term(base.scalars.one);
    // Rounding must go at once. The proof of an exact zero is costly, and can wait until `leading` needs it.
    this.sum = rounds(base.scalars) ? base.netSum : (terms) => base.abbreviate(total(base.scalars, terms));
  }

  readonly term = (value: S, order = UNITY): Series<S> => {
    const { isZero, im } = this.expansion.base.scalars;
    return isZero(value) ? this.zero : { terms: [{ order, value }], isComplex: !isZero(im(value)) };
  };

  /** O(rest) */
  bound(rest: Order | undefined, isComplex: boolean): Series<S> {
    return { terms: [], rest, isComplex };
  }

  readonly isZero = (a: Series<S>): boolean => a.terms.length === 0 && !a.rest;

  /** Whether it does not depend on ε. */
  readonly isFixed = ({ terms, rest }: Series<S>): boolean =>
    !rest && terms.every(({ order }) => !order.decay && this.orders.compare(order, UNITY) === 0);

  /** An order that `a` does not exceed in size. Only 0 has none. */
  sizeOf(a: Series<S>): Order | undefined {
    return a.terms[0]?.order ?? a.rest;
  }

  coefficient(a: Series<S>, order: Order): S {
    const found = a.terms.find((term) => this.orders.compare(term.order, order) === 0);
    return found ? found.value : this.expansion.base.scalars.zero;
  }

  /** Without the terms up to and with `order`. */
  beyond(a: Series<S>, order: Order): Series<S> {
    return { ...a, terms: a.terms.filter((term) => this.orders.compare(term.order, order) > 0) };
  }

  /** With at most `count` terms. */
  truncated(a: Series<S>, count: number): Series<S> {
    return a.terms.length > count ? { ...a, terms: a.terms.slice(0, count), rest: a.terms[count].order } : a;
  }

  /** The first term that is not 0, if there is one before the remainder. */
  leading(a: Series<S>): Term<S> | undefined {
    const { scalars, settle, mayVanish } = this.expansion.base;
    const found = a.terms.find(({ value }) => !scalars.isZero(settle(value, () => 0)));
    if (!found || !mayVanish(found.value)) return found;
    throw new NoAnswerError('no-closed-form', 'a coefficient of the expansion seems to be 0, but no proof was found');
  }

  /** The order of the largest of these, which no remainder may hide. Nothing where none has a term. */
  leadingOrder(list: readonly Series<S>[]): Order | undefined {
    const order = this.orders.dominant(list.map((a) => this.leading(a)?.order));
    if (order) for (const a of list) this.resolve(a, order);
    return order;
  }

  /** Demands that `a` be known through `order`. */
  resolve(a: Series<S>, order: Order): void {
    if (a.rest && this.orders.compare(a.rest, order) <= 0) throw new Unresolved(this.expansion, a.rest);
  }

  readonly add = (a: Series<S>, b: Series<S>): Series<S> => {
    if (this.isZero(a) || this.isZero(b)) return this.isZero(a) ? b : a;
    const { scalars, settle } = this.expansion.base;
    if (this.isRounded && this.isFixed(a) && this.isFixed(b)) {
      // Constants add as they do in the base, where a quadrature's small differences raise no doubt.
      const sum = scalars.add(a.terms[0].value, b.terms[0].value);
      const scale = 2 * magnitude(scalars, a.terms[0].value);
      return this.term(scalars.negligible(sum, scale) ? settle(sum, () => scale) : sum);
    }
    return this.gathered([...a.terms, ...b.terms], this.orders.dominant([a.rest, b.rest]), a.isComplex || b.isComplex);
  };

  /** The remainders cancel too where a series is taken from itself. */
  readonly sub = (a: Series<S>, b: Series<S>): Series<S> => (a === b ? this.zero : this.add(a, this.neg(b)));

  readonly mul = (a: Series<S>, b: Series<S>): Series<S> => {
    if (a === this.one || b === this.one) return a === this.one ? b : a;
    const { orders } = this;
    const [sizeA, sizeB] = [this.sizeOf(a), this.sizeOf(b)];
    if (!sizeA || !sizeB) return this.zero;
    const rest = orders.dominant([a.rest && orders.product(a.rest, sizeB), b.rest && orders.product(b.rest, sizeA)]);
    const products: Term<S>[] = [];
    for (const first of a.terms) {
      for (const second of b.terms) {
        const order = orders.product(first.order, second.order);
        if (rest && orders.compare(order, rest) >= 0) break;
        products.push({ order, value: this.expansion.base.scalars.mul(first.value, second.value) });
      }
    }
    return this.gathered(products, rest, a.isComplex || b.isComplex);
  };

  readonly div = (a: Series<S>, b: Series<S>): Series<S> => {
    const { scalars } = this.expansion.base;
    const { lead, small } = this.factored(b);
    const inverse = this.term(scalars.div(scalars.one, lead.value), this.orders.raised(lead.order, -1));
    return this.mul(
      this.mul(a, inverse),
      this.taylor(small, (k) => scalars.number(k % 2 ? -1 : 1)),
    );
  };

  readonly neg = (a: Series<S>): Series<S> => this.mapped(a, this.expansion.base.scalars.neg, a.isComplex);

  /** It remembers its work, so that `sub` can tell that x + h.c. is Hermitian in its remainder too. */
  readonly conj = (a: Series<S>): Series<S> => {
    if (!a.isComplex) return a;
    const conjugate = this.conjugates.get(a) ?? this.mapped(a, this.expansion.base.scalars.conj, true);
    this.conjugates.set(a, conjugate).set(conjugate, a);
    return conjugate;
  };

  readonly re = (a: Series<S>): Series<S> => (a.isComplex ? this.part(a, 're') : a);
  readonly im = (a: Series<S>): Series<S> => (a.isComplex ? this.part(a, 'im') : this.zero);

  /** a = lead·(1 + small) */
  factored(a: Series<S>): { lead: Term<S>; small: Series<S> } {
    const { scalars } = this.expansion.base;
    const lead = this.leading(a);
    if (!lead)
      throw a.rest ? new Unresolved(this.expansion, a.rest) : new NoAnswerError('undefined', 'division by zero');
    const tail = this.beyond(a, lead.order);
    if (this.isZero(tail)) return { lead, small: this.zero };
    const inverse = this.term(scalars.div(scalars.one, lead.value), this.orders.raised(lead.order, -1));
    return { lead, small: this.mul(tail, inverse) };
  }

  /** Σ coefficient(k)·smallᵏ, which is asked for k = 0, 1, … in turn. `isComplex` says whether a coefficient may be. */
  taylor(small: Series<S>, coefficient: (k: number) => S, isComplex = false): Series<S> {
    const first = this.term(coefficient(0));
    const size = this.sizeOf(small);
    if (!size) return first;
    const count = this.depth + Number(this.isZero(first));
    const rest = this.bound(this.orders.raised(size, count), isComplex || small.isComplex);
    let [sum, power] = [this.add(first, rest), this.one];
    for (let k = 1; k < count; k++) {
      power = this.add(this.mul(power, small), rest);
      // A power without terms bounds all the later ones.
      if (power.terms.length === 0) return this.add(sum, power);
      sum = this.add(sum, this.mul(this.term(coefficient(k)), power));
    }
    return sum;
  }

  private part(a: Series<S>, which: 're' | 'im'): Series<S> {
    const { scalars, settle } = this.expansion.base;
    const part = scalars[which];
    return this.mapped(a, rounds(scalars) ? (z) => settle(part(z), () => magnitude(scalars, z)) : part, false);
  }

  private mapped({ terms, rest }: Series<S>, map: (value: S) => S, isComplex: boolean): Series<S> {
    const { isZero } = this.expansion.base.scalars;
    const mapped = terms.map(({ order, value }) => ({ order, value: map(value) }));
    return { terms: mapped.filter(({ value }) => !isZero(value)), rest, isComplex };
  }

  private gathered(parts: Term<S>[], rest: Order | undefined, mayBeComplex: boolean): Series<S> {
    const { compare } = this.orders;
    const { isZero, im } = this.expansion.base.scalars;
    const sorted = parts
      .filter(({ order }) => !rest || compare(order, rest) < 0)
      .sort((a, b) => compare(a.order, b.order));
    const terms: Term<S>[] = [];
    for (let from = 0, to = 1; from < sorted.length; from = to++) {
      const { order } = sorted[from];
      while (to < sorted.length && compare(sorted[to].order, order) === 0) to++;
      const value = to === from + 1 ? sorted[from].value : this.sum(sorted.slice(from, to).map((term) => term.value));
      if (!isZero(value)) terms.push({ order, value });
    }
    if (!rest) return { terms, isComplex: mayBeComplex && terms.some(({ value }) => !isZero(im(value))) };
    // Exponentials of unrelated rates would fill the space below the remainder with ever more terms.
    return this.truncated({ terms, rest, isComplex: mayBeComplex }, 4 * this.depth + 4);
  }
}
