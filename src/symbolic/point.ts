import type { FloatingScalars } from '../algebra/scalars.js';
import { cached } from '../base/collections.js';
import { isUndefined, NoAnswerError } from '../base/errors.js';
import { preciseScalars, type Precise } from '../numeric/precise.js';
import type { Atom, Exact } from './atoms.js';
import { spend } from './budget.js';
import type { Polynomial } from './polynomial.js';

/** A value counts as cancelled once fewer digits than this are left of its terms. */
const FEWEST_DIGITS = 15;
const USUAL_DIGITS = 50;
export const MOST_DIGITS = 850;

export type SymbolValue = (name: string, scalars: FloatingScalars<Precise>) => Precise;

/** The digits that tell a value from 0 where it is the square of 10^−`decades` of its terms. They come in few sizes. */
export function digitsToSpan(decades: number): number {
  return Math.min(MOST_DIGITS, USUAL_DIGITS * Math.ceil((USUAL_DIGITS - 10 + 2 * decades) / USUAL_DIGITS));
}

/** Values for the symbols, at which exact expressions are evaluated with many digits. */
export class Point {
  readonly scalars: FloatingScalars<Precise>;
  private readonly values = new Map<number, { value: Precise; size: number }>();

  /**
   * With `warming`, every e^x is read as e^(x/10^warming), and logarithms and digamma functions to match. The values
   * are then not the true ones, but e^(x + y) = e^x·e^y still holds, and so does all that follows from it.
   */
  constructor(
    private readonly atoms: readonly Atom[],
    private readonly symbolValue: SymbolValue,
    digits = USUAL_DIGITS,
    private readonly warming = 0,
  ) {
    this.scalars = preciseScalars(digits);
  }

  /** Throws where the denominator vanishes. */
  readonly at = ({ num, den }: Exact): Precise => {
    if (den === 1n) return this.measure(num).value;
    if (this.vanishes(den)) throw new NoAnswerError('undefined', 'division by zero');
    return this.scalars.div(this.measure(num).value, this.measure(den).value);
  };

  /** Whether the terms cancel here, as far as the digits tell. */
  vanishes(p: Polynomial): boolean {
    const { value, size } = this.measure(p);
    return this.scalars.logMagnitude(value) <= size + FEWEST_DIGITS - this.scalars.digits;
  }

  /** |x| for an atom that is a function of e^x. It is 0 for any other, and for one that has no value here. */
  exponentOf(atom: Atom): number {
    if (atom.kind !== 'function' || ['log', 'sin', 'cos'].includes(atom.name)) return 0;
    const { sub, div, logMagnitude } = this.scalars;
    try {
      const [x, second, third] = atom.args.map(this.at);
      const exponent = atom.name === 'fermi' ? div(sub(x, second), third) : atom.name === 'bose' ? div(x, second) : x;
      return Math.min(Number.MAX_VALUE, 10 ** logMagnitude(exponent));
    } catch (error) {
      if (isUndefined(error)) return 0;
      throw error;
    }
  }

  /** The value, and log₁₀ of its largest term. */
  private measure(p: Polynomial): { value: Precise; size: number } {
    const { scalars } = this;
    if (typeof p === 'bigint') {
      return p === 0n
        ? { value: scalars.zero, size: -Infinity }
        : { value: scalars.number(String(p)), size: String(p).length - 1 };
    }
    spend(p.c.length * scalars.digits * 0.4);
    const x = cached(this.values, p.x, () => {
      const value = this.atomValue(this.atoms[p.x]);
      return { value, size: scalars.logMagnitude(value) };
    });
    return p.c
      .map((part) => this.measure(part))
      .reduceRight((sum, part) => ({
        value: scalars.add(scalars.mul(sum.value, x.value), part.value),
        size: Math.max(sum.size + x.size, part.size),
      }));
  }

  private atomValue(atom: Atom): Precise {
    const { scalars, at, warming } = this;
    const shifted = (value: Precise, decades: number): Precise =>
      decades ? scalars.mul(value, scalars.number(`1e${decades}`)) : value;
    switch (atom.kind) {
      case 'constant':
        return scalars[atom.name];
      case 'parameter':
        return this.symbolValue(atom.name, scalars);
      case 'root':
        return this.vanishes(atom.square) && typeof atom.square !== 'bigint'
          ? scalars.zero
          : scalars.apply('sqrt', at({ num: atom.square, den: 1n }));
      case 'function': {
        const [first, second, third] = atom.args.map(at);
        if (atom.name === 'fermi') return scalars.fermi(first, second, shifted(third, warming));
        if (atom.name === 'bose') return scalars.bose(first, shifted(second, warming));
        if (atom.name === 'log') return shifted(scalars.apply('log', first), warming);
        return scalars.apply(atom.name, atom.name === 'sin' || atom.name === 'cos' ? first : shifted(first, -warming));
      }
      case 'polygamma': {
        const z = at(atom.argument);
        const warmed = scalars.add(scalars.re(z), scalars.mul(scalars.i, shifted(scalars.im(z), -warming)));
        return scalars[atom.part](scalars.polygamma(atom.order, warmed));
      }
      case 'defined':
        return at(atom.definition);
      case 'unknown':
        return atom.value(at, scalars);
    }
  }
}
