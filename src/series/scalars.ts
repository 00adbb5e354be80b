import type { Complex, Scalars, Sign } from '../algebra/scalars.js';
import type { Scale } from '../algebra/scale.js';
import { seriesFunctions } from './functions.js';
import { isBeyondAllPowers, powerOrder, UNITY } from './orders.js';
import { Unresolved, type Series, type SeriesRing } from './ring.js';

/**
 * No count of terms shows that two infinite series are equal, as the energies of a spin multiplet are. Where the
 * physics asks whether they are, a difference counts as none if it vanishes up to this power, and past the one at
 * which numbers show the last two energies to part. The result then carries this warning.
 */
export const EQUAL_UP_TO = 8;
export const UNPROVED_EQUALITY =
  'an expansion takes two energies or other values as equal since their first terms agree, which is no proof';

/** Series as the scalars of the physics. A sign or a test for zero is that for all small enough ε. */
export function seriesScalars<S>(ring: SeriesRing<S>): Scalars<Series<S>> {
  const { expansion, orders, term, zero, one, add, sub, mul, div, neg, conj, re, im, isZero } = ring;
  const base = expansion.base.scalars;

  function negligible(a: Series<S>, scale: Scale = 0): boolean {
    if (scale !== 0 && ring.isFixed(a)) return base.negligible(ring.coefficient(a, UNITY), scale);
    if (ring.leading(a)) return false;
    if (!a.rest) return true;
    // An exponentially small value is no zero, and following it will tell.
    const isHidden = isBeyondAllPowers(a.rest) && !expansion.followsExponentials;
    if (isHidden || orders.compare(a.rest, powerOrder(EQUAL_UP_TO)) < 0 || a.rest.decay)
      throw new Unresolved(expansion, a.rest);
    if (a.rest.power < expansion.partingOrder() + 1) throw new Unresolved(expansion, a.rest);
    expansion.assumesEquality = true;
    return true;
  }

  function sign(a: Series<S>, tie?: 1 | -1): Sign {
    const real = re(a);
    const lead = ring.leading(real);
    if (!lead) return tie && real.rest ? tie : negligible(real) ? 0 : 1;
    expansion.isOneSided ||= lead.order.power % 2 !== 0;
    return base.sign(lead.value, tie);
  }

  /** At the sample ε, without what is exponentially small. */
  function approximate({ terms }: Series<S>): Complex {
    const sum = { re: 0, im: 0 };
    for (const { order, value } of terms.filter((part) => !part.order.decay)) {
      const weight = expansion.sample ** order.power * Math.abs(Math.log(expansion.sample)) ** order.logs;
      const estimate = base.approximate(value);
      for (const part of ['re', 'im'] as const) sum[part] += weight * estimate[part] || 0;
    }
    return sum;
  }

  return {
    ...{ zero, one, add, sub, mul, div, neg, conj, re, im, isZero, negligible, sign, approximate },
    ...seriesFunctions(ring),
    i: term(base.i),
    pi: term(base.pi),
    number: (value) => term(base.number(value)),
    constant: (a) => (ring.isFixed(a) ? base.constant(ring.coefficient(a, UNITY)) : undefined),
  };
}
