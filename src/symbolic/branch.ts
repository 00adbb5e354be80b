import type { FloatingScalars, Sign } from '../algebra/scalars.js';
import { cached } from '../base/collections.js';
import { isUndefined } from '../base/errors.js';
import type { Precise } from '../numeric/precise.js';
import { ingredients, type Exact } from './atoms.js';
import { hasSignOf, independentConditions } from './cone.js';
import { factor } from './factor.js';
import { partsOf, whole } from './fraction.js';
import { primitive } from './gcd.js';
import { seededRandom } from './modular.js';
import { digitsToSpan, MOST_DIGITS, Point, type SymbolValue } from './point.js';
import * as P from './polynomial.js';
import type { Ring } from './ring.js';

/** The symbols' values in a model. They only choose among the branches of a result. */
export type Home = ReadonlyMap<string, (scalars: FloatingScalars<Precise>) => Precise>;

/** Where a sign is 0 at just the model's values, it is read this near to them. */
const NUDGE = 1e-12;
/** The test of a sign at the ends of each occupation's range doubles its work with each. */
const LINE_TERMS = 24;

/** The factors on which the sign of a value depends, and the sign of the number before them. */
function signedFactors({ num, den }: Exact): { odd: P.Polynomial[]; leading: number } {
  const parts = [factor(num), factor(den)];
  return {
    odd: parts.flatMap(({ factors }) => factors.filter(({ exponent }) => exponent % 2).map(({ base }) => base)),
    leading: parts[0].integer < 0n === parts[1].integer < 0n ? 1 : -1,
  };
}

/** The signs that a derivation relies on: those that always hold, and those that it assumes. */
export class Branch {
  /** Each of these is assumed positive. */
  readonly assumptions: P.Polynomial[] = [];
  readonly home: Point;
  private readonly nudged: Point;
  private readonly nudgedValue: SymbolValue;
  private readonly homeWith: (digits: number) => Point;
  private readonly signs = new Map<string, Sign>();

  constructor(
    private readonly ring: Ring,
    values: Home,
  ) {
    const valueOf = (name: string, scalars: FloatingScalars<Precise>): Precise =>
      values.get(name)?.(scalars) ?? scalars.one;
    const random = seededRandom(1);
    const steps = new Map<string, number>();
    const homes = new Map<number, Point>();
    this.homeWith = (digits) => cached(homes, digits, () => new Point(ring.atoms, valueOf, digits));
    this.home = this.homeWith(digitsToSpan(0));
    this.nudgedValue = (name, scalars) => {
      const value = valueOf(name, scalars);
      const sizes = [...values.keys()]
        .map((other) => scalars.logMagnitude(valueOf(other, scalars)))
        .filter(Number.isFinite);
      const unit = scalars.isZero(value) ? scalars.number(`1e${Math.floor(Math.min(0, ...sizes))}`) : value;
      return scalars.add(value, scalars.mul(unit, scalars.number(cached(steps, name, () => NUDGE * (1 + random())))));
    };
    this.nudged = new Point(ring.atoms, this.nudgedValue);
  }

  /** A point on the branch without the coincidences of the model's values, with digits to see what these values hide. */
  besideHome(values: readonly Exact[]): Point {
    const digits = values.flatMap(partsOf).reduce((most, p) => Math.max(most, this.digitsFor(p)), 0);
    return new Point(this.ring.atoms, this.nudgedValue, digits + digitsToSpan(-2 * Math.log10(NUDGE)));
  }

  /** At the model's values, or right beside them where it has none there. */
  valueOf(value: Exact): Precise {
    try {
      return this.home.at(value);
    } catch (error) {
      if (!isUndefined(error)) throw error;
      return this.nudged.at(value);
    }
  }

  /** Records that an irreducible polynomial is positive by its nature. */
  establish(p: P.Polynomial): void {
    this.signs.set(P.keyOf(primitive(p)), P.leadingInteger(p) > 0n ? 1 : -1);
  }

  /**
   * The sign of a real value that is not identically 0, factor by factor. `given` is the sign to take where the value
   * vanishes at home; if it is `certain`, the last open factor follows from it and needs no assumption.
   */
  sign(value: Exact, given?: 1 | -1, certain = false): Sign {
    const { odd, leading } = signedFactors(value);
    let sign = leading;
    const open = odd.filter((base) => this.evidentSign(base) === undefined);
    const last = given && (certain ? open.at(-1) : open.findLast((base) => this.signAtHome(base) === 0));
    for (const base of odd) if (base !== last) sign *= this.factorSign(base);
    if (!given || last === undefined) return sign as Sign;
    if (certain) this.signs.set(P.keyOf(last), (sign * given) as Sign);
    else this.assume(last, (sign * given) as Sign);
    return given;
  }

  /** The same, if each factor has a sign that is evident or already assumed. */
  evidentSignOf(value: Exact): Sign | undefined {
    const { odd, leading } = signedFactors(value);
    const sign = odd.reduce(
      (product, base) => product * (this.evidentSign(base) ?? this.strictSign(base) ?? 0),
      leading,
    );
    return value.num === 0n || sign === 0 ? undefined : (sign as Sign);
  }

  /** The sign of one factor as `factor` gives it. */
  factorSign(base: P.Polynomial): Sign {
    return this.evidentSign(base) ?? this.assume(base, this.signAtHome(base) || this.signAt(this.nudged, base) || 1);
  }

  /** The assumptions, without those that follow from the signs of single variables or are sums of others. */
  essentialAssumptions(): P.Polynomial[] {
    return independentConditions(
      this.assumptions.filter((p) => P.termCount(p) === 1 || this.termSign(p) === undefined),
    );
  }

  /** Whether a polynomial cannot vanish under the assumptions. */
  isNonZero(p: P.Polynomial): boolean {
    return (
      this.signs.has(P.keyOf(primitive(p))) ||
      Boolean(this.strictSign(p)) ||
      (p !== 0n && hasSignOf(p, this.assumptions))
    );
  }

  /** 0 for the polynomial 0, and nothing where the sign is open. Between x = 0 and 1, a line keeps the sign of its ends. */
  private strictSign(p: P.Polynomial): Sign | undefined {
    if (p === 0n) return 0;
    const hasSign = ({ monomial }: P.Term): boolean => monomial.every(([x]) => this.staysOffZero(x));
    const sign = this.termSign(p);
    if (sign !== undefined) return P.termsOf(p).some(hasSign) ? sign : undefined;
    if (P.termCount(p) > LINE_TERMS) return undefined;
    for (const [x, degree] of P.degrees(p)) {
      const list = P.coefficients(p, x);
      const isFraction =
        this.ring.atoms[x].positive && this.signs.get(P.keyOf(P.sub(P.variable(x, degree), 1n))) === -1;
      if (!isFraction || list.slice(1, -1).some((part) => part !== 0n)) continue;
      const [start, end] = [list[0], P.add(list[0], list[degree])].map((part) => this.strictSign(part));
      return start === undefined || end === undefined || start * end < 0 ? undefined : start || end;
    }
    return undefined;
  }

  /** A root is never negative, but it vanishes with its square. */
  private staysOffZero(x: number): boolean {
    const atom = this.ring.atoms[x];
    return atom.kind === 'root' ? this.isNonZero(atom.square) : this.variableSign(x) !== 0;
  }

  private assume(base: P.Polynomial, sign: Sign): Sign {
    this.signs.set(P.keyOf(base), sign);
    const isSymbolic = [...this.ring.closure([whole(base)])].some((x) =>
      ['parameter', 'unknown'].includes(this.ring.atoms[x].kind),
    );
    // The sign of a number is a fact, unless the digits do not reach it.
    if (isSymbolic || this.digitsFor(base) === MOST_DIGITS || this.signAtHome(base) === 0)
      this.assumptions.push(sign > 0 ? base : P.neg(base));
    return sign;
  }

  /** A sign that is on record, or that all terms share. */
  private evidentSign(base: P.Polynomial): Sign | undefined {
    return this.signs.get(P.keyOf(base)) ?? this.termSign(base);
  }

  private variableSign(x: number): number {
    const atom = this.ring.atoms[x];
    if (atom.positive) return 1;
    const isSum =
      atom.kind === 'defined' &&
      ['entry', 'notation', 'population'].includes(atom.role) &&
      P.termCount(atom.definition.num) < 20;
    const parts = isSum ? [atom.definition.num, atom.definition.den] : [];
    const fromParts = isSum && parts.every((p) => this.strictSign(p) === 1);
    return this.signs.get(P.keyOf(P.variable(x))) ?? Number(fromParts);
  }

  private termSign(base: P.Polynomial): Sign | undefined {
    const termSigns = P.termsOf(base).map(({ coefficient, monomial }) =>
      monomial.reduce(
        (sign, [x, exponent]) => (exponent % 2 ? sign * this.variableSign(x) : sign),
        coefficient > 0n ? 1 : -1,
      ),
    );
    return termSigns[0] !== 0 && termSigns.every((sign) => sign === termSigns[0]) ? (termSigns[0] as Sign) : undefined;
  }

  /** Beside 1, the Boltzmann factor of a cold bath takes many digits, and so does a tiny fixed number. */
  private digitsFor(base: P.Polynomial): number {
    const atoms = [...this.ring.closure([whole(base)])].map((x) => this.ring.atoms[x]);
    const exponent = atoms.reduce((most, atom) => Math.max(most, this.home.exponentOf(atom)), 0);
    return digitsToSpan(
      exponent / Math.LN10 + P.longestInteger([base, ...atoms.flatMap(ingredients).flatMap(partsOf)]),
    );
  }

  private signAtHome(base: P.Polynomial): Sign {
    return this.signAt(this.homeWith(this.digitsFor(base)), base);
  }

  private signAt(point: Point, base: P.Polynomial): Sign {
    try {
      return point.vanishes(base) ? 0 : point.scalars.sign(point.at(whole(base)));
    } catch (error) {
      if (isUndefined(error)) return 0;
      throw error;
    }
  }
}
