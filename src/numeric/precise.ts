import { Decimal } from 'decimal.js';
import type { FloatingScalars, Sign } from '../algebra/scalars.js';
import { cached } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import { complexFunctions } from './complex-functions.js';
import { polygammaOver } from './polygamma.js';

export interface Precise {
  readonly re: Decimal;
  readonly im: Decimal;
}

/** decimal.js stores π and ln 10 to about a thousand digits, and works with guard digits beyond those asked for. */
export const DIGITS_LIMIT = 900;
/** The last digits may be rounding, so they do not tell a value from zero. */
const GUARD_DIGITS = 8;
/** As a power of ten. Taking whole turns off an angle costs as many digits. */
const LARGEST_ANGLE = 100;
/** Above this many, asked for or typed in the argument, decimal.js has too few digits of π for its own sine. */
const OWN_SINE_DIGITS = 450;

const arithmetics = new Map<number, FloatingScalars<Precise>>();

/** Complex numbers with `digits` decimal digits, and exponents far beyond those of doubles. */
export function preciseScalars(digits: number): FloatingScalars<Precise> {
  return cached(arithmetics, digits, () => create(digits));
}

function finite(x: Decimal): Decimal {
  if (x.isFinite()) return x;
  throw new NoAnswerError('undefined', 'a value is infinite, or too large for any arithmetic');
}

/** Products are not checked one by one, so their overflow shows here. */
function logMagnitude(x: Decimal): number {
  if (finite(x).isZero()) return -Infinity;
  // The digits come in words of seven, of which the first holds the units of 10^(7k).
  return Math.log10(x.d[0] + (x.d[1] ?? 0) / 1e7) + 7 * Math.floor(x.e / 7);
}

/** The sine or cosine by its series. Those of decimal.js need π to twice the digits, and so fail above 500. */
function circular(name: 'sin' | 'cos', x: Decimal, Wide: typeof Decimal): Decimal {
  if (x.e > LARGEST_ANGLE)
    throw new NoAnswerError('undefined', `the argument of ${name} is past the limit of 1e${LARGEST_ANGLE}`);
  const pi = Wide.acos(-1);
  const shifted = name === 'cos' ? pi.div(2).plus(x) : new Wide(x);
  const halfTurns = shifted.div(pi).round();
  const angle = shifted.minus(pi.times(halfTurns));
  const step = angle.times(angle).neg();
  let sum = angle;
  for (let [k, term] = [2, angle]; term.e > sum.e - Wide.precision && !term.isZero(); k += 2) {
    term = term.times(step).div(k * (k + 1));
    sum = sum.plus(term);
  }
  return halfTurns.mod(2).isZero() ? sum : sum.neg();
}

function create(digits: number): FloatingScalars<Precise> {
  const Real = Decimal.clone({ precision: digits });
  const Wide = Decimal.clone({ precision: digits + LARGEST_ANGLE + GUARD_DIGITS });
  const zero = new Real(0);
  const real = (re: Decimal): Precise => ({ re: finite(re), im: zero });
  const mul = (a: Precise, b: Precise): Precise => {
    if (b.im.isZero()) return { re: a.re.times(b.re), im: a.im.isZero() ? zero : a.im.times(b.re) };
    if (a.im.isZero()) return mul(b, a);
    return { re: a.re.times(b.re).minus(a.im.times(b.im)), im: a.re.times(b.im).plus(a.im.times(b.re)) };
  };
  const conj = (a: Precise): Precise => (a.im.isZero() ? a : { re: a.re, im: a.im.neg() });
  const div = (a: Precise, b: Precise): Precise => {
    if (!b.im.isZero()) return div(mul(a, conj(b)), real(mul(b, conj(b)).re));
    if (b.re.isZero()) throw new NoAnswerError('undefined', 'division by zero');
    return { re: a.re.div(b.re), im: a.im.isZero() ? zero : a.im.div(b.re) };
  };
  // decimal.js sums the hyperbolic series directly, which takes minutes for a large or a long argument.
  const hyperbolic = (name: 'sinh' | 'cosh' | 'tanh', x: Decimal): Decimal => {
    if (x.abs().lt(1)) return x.toSignificantDigits(digits + GUARD_DIGITS)[name]();
    if (name === 'tanh') return new Real(2).div(x.abs().times(-2).exp().plus(1)).minus(1).times(x.s);
    const grown = x.exp();
    return grown.plus(new Real(name === 'cosh' ? 1 : -1).div(grown)).div(2);
  };

  const scalars: FloatingScalars<Precise> = {
    digits,
    zero: real(zero),
    one: real(new Real(1)),
    i: { re: zero, im: new Real(1) },
    pi: real(Real.acos(-1)),
    number: (value) => real(new Real(value)),
    add: (a, b) => ({ re: a.re.plus(b.re), im: b.im.isZero() ? a.im : a.im.plus(b.im) }),
    sub: (a, b) => ({ re: a.re.minus(b.re), im: b.im.isZero() ? a.im : a.im.minus(b.im) }),
    mul,
    div,
    neg: (a) => ({ re: zero.minus(a.re), im: zero.minus(a.im) }),
    conj,
    re: (a) => real(a.re),
    im: (a) => real(a.im),
    ...complexFunctions<Precise>(() => scalars, {
      real(name, { re: x }) {
        if (name === 'sinh' || name === 'cosh' || name === 'tanh') return real(hyperbolic(name, x));
        if ((name === 'sin' || name === 'cos') && (Math.max(digits, x.sd()) > OWN_SINE_DIGITS || x.e > LARGEST_ANGLE))
          return real(new Real(circular(name, x, Wide)).toSignificantDigits());
        return real(x[name === 'log' ? 'ln' : name]());
      },
      expm1: ({ re: x }) => real(x.abs().lt(1) ? x.div(2).sinh().times(x.div(2).exp()).times(2) : x.exp().minus(1)),
      hypot: (x, y) => real(Real.hypot(x.re, y.re)),
      atan2: (y, x) => real(Real.atan2(y.re.isZero() ? zero : y.re, x.re)),
    }),
    polygamma: polygammaOver(() => scalars),
    isZero: (a) => a.re.isZero() && a.im.isZero(),
    negligible: (a, scale) => scalars.logMagnitude(a) <= Math.log10(+scale) + GUARD_DIGITS - digits,
    sign: (a) => (a.re.isZero() ? 0 : (a.re.s as Sign)),
    constant: (a) => (a.im.isZero() ? a.re.toNumber() : undefined),
    approximate: (a) => ({ re: a.re.toNumber(), im: a.im.toNumber() }),
    logMagnitude: (a) => Math.max(logMagnitude(a.re), logMagnitude(a.im)),
  };
  return scalars;
}
