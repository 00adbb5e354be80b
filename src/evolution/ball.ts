import type { Complex } from '../algebra/scalars.js';
import { modulus } from '../algebra/scale.js';
import { doubles } from '../numeric/doubles.js';

/** A set of complex numbers: all lie within `radius` of `centre`, and none is nearer to 0 than `least`. */
export interface Ball {
  readonly centre: Complex;
  readonly radius: number;
  /** It keeps 1/cosh(x) small far from its peak, where the disc of cosh(x) covers 0 or overflows. */
  readonly least: number;
}

const most = (a: Ball): number => modulus(a.centre) + a.radius;

export function ball(centre: Complex, radius = 0, least = 0): Ball {
  const known = least > 0 ? least : 0;
  if (!Number.isFinite(modulus(centre) + radius)) return { centre: doubles.zero, radius: Infinity, least: known };
  return { centre, radius, least: Math.max(known, modulus(centre) - radius) };
}

/** The values of a function that may not be analytic. */
export const UNKNOWN = ball(doubles.zero, Infinity);
const ONE = ball(doubles.one);

export function add(a: Ball, b: Ball): Ball {
  const least = Math.max(a.least - most(b) || 0, b.least - most(a) || 0);
  return ball(doubles.add(a.centre, b.centre), a.radius + b.radius, least);
}

export function negative(a: Ball): Ball {
  return { ...a, centre: doubles.neg(a.centre) };
}

export function mul(a: Ball, b: Ball): Ball {
  if (most(a) === 0 || most(b) === 0) return ball(doubles.zero);
  const radius = modulus(a.centre) * b.radius + a.radius * most(b);
  return ball(doubles.mul(a.centre, b.centre), radius, a.least * b.least);
}

export function inverse(a: Ball): Ball {
  if (a.least === 0) return UNKNOWN;
  if (a.radius > modulus(a.centre) / 2) return ball(doubles.zero, 1 / a.least);
  return ball(doubles.div(doubles.one, a.centre), a.radius / modulus(a.centre) / a.least);
}

/** On real times conj f(t) is conj f(conj t), which is analytic, and a disc about a real time is its own mirror. */
function conj(a: Ball): Ball {
  return { ...a, centre: doubles.conj(a.centre) };
}

function exp({ centre, radius }: Ball): Ball {
  const least = Math.exp(centre.re - radius);
  if (radius > 1) return ball(doubles.zero, Math.exp(centre.re + radius), least);
  return ball(doubles.apply('exp', centre), Math.exp(centre.re) * Math.expm1(radius), least);
}

/** Off the cut, but for a centre on it: then the real times stay on it too, and one branch serves. */
function log({ centre, radius }: Ball): Ball {
  const room = centre.re < 0 && centre.im !== 0 ? Math.abs(centre.im) : modulus(centre);
  return radius < room ? ball(doubles.apply('log', centre), -Math.log1p(-radius / modulus(centre))) : UNKNOWN;
}

type Wave = 'sin' | 'cos' | 'sinh' | 'cosh';

/** f(c + z) = f(c)·cosh z + g(c)·sinh z, where |g| is the size of its partner. */
function wave(name: Wave, partner: Wave): (a: Ball) => Ball {
  return ({ centre, radius }) => {
    const growing = Math.abs(name.endsWith('h') ? centre.re : centre.im);
    const least = Math.sinh(Math.max(0, growing - radius));
    const value = doubles.apply(name, centre);
    const spread = (): number =>
      2 * modulus(value) * Math.sinh(radius / 2) ** 2 + modulus(doubles.apply(partner, centre)) * Math.sinh(radius);
    return ball(value, radius && spread(), least);
  };
}

/** 1/(eˣ + sign), written for each side of 0 so that it tends to its limit there. */
function occupation(x: Ball, sign: 1 | -1): Ball {
  const unit = ball(doubles.number(sign));
  if (x.centre.re <= 0) return inverse(add(exp(x), unit));
  const small = exp(negative(x));
  return mul(small, inverse(add(ONE, mul(unit, small))));
}

export function power(base: Ball, exponent: Ball): Ball {
  const { re, im } = exponent.centre;
  if (exponent.radius > 0 || im !== 0 || !Number.isInteger(re)) {
    return most(base) === 0 && re > exponent.radius ? base : exp(mul(exponent, log(base)));
  }
  if (re < 0) return inverse(power(base, negative(exponent)));
  if (re <= 1) return re === 0 ? ONE : base;
  const root = power(base, ball(doubles.number(Math.floor(re / 2))));
  return re % 2 ? mul(mul(root, root), base) : mul(root, root);
}

const times = (factor: number, a: Ball): Ball => mul(ball(doubles.number(factor)), a);
const sqrt = (a: Ball): Ball => power(a, ball(doubles.number(0.5)));

export const BALL_FUNCTIONS: ReadonlyMap<string, (...args: Ball[]) => Ball> = new Map(
  Object.entries({
    exp,
    log,
    sqrt,
    conj,
    sin: wave('sin', 'cos'),
    cos: wave('cos', 'sin'),
    sinh: wave('sinh', 'cosh'),
    cosh: wave('cosh', 'sinh'),
    tanh: (x: Ball) => add(ONE, times(-2, occupation(times(2, x), 1))),
    re: (a: Ball) => ball(doubles.re(a.centre), a.radius),
    im: (a: Ball) => ball(doubles.im(a.centre), a.radius),
    abs: (a: Ball) => sqrt(mul(a, conj(a))),
    fermi(energy: Ball, mu: Ball, temperature: Ball) {
      const gap = add(energy, negative(mu));
      if (most(temperature) > 0) return occupation(mul(gap, inverse(temperature)), 1);
      return gap.least > 0 ? ball(doubles.number(Number(gap.centre.re < 0))) : UNKNOWN;
    },
    bose: (energy: Ball, temperature: Ball) => occupation(mul(energy, inverse(temperature)), -1),
  }),
);
