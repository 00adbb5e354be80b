import type { Complex, Elementary, Scalars, Sign } from '../algebra/scalars.js';
import { cached } from '../base/collections.js';
import { isUndefined, NoAnswerError } from '../base/errors.js';
import { complexFunctions } from '../numeric/complex-functions.js';
import { ingredients, type Atom, type Exact, type Hint, type Role } from './atoms.js';
import { Branch, type Home } from './branch.js';
import { attempt, STEPS_PER_SECOND } from './budget.js';
import { inExponentials } from './exponentials.js';
import * as F from './fraction.js';
import { GenericPoints } from './generic.js';
import { seededRandom } from './modular.js';
import type { Point } from './point.js';
import * as P from './polynomial.js';
import { Provisos } from './provisos.js';
import { Ring } from './ring.js';
import { Transcendentals } from './transcendental.js';

/** A value that is not written out within this much work is too long for an evident sign. */
const SIGN_STEPS = STEPS_PER_SECOND / 40;

/** Exact scalars: rational functions of atoms, with the functions, signs and zero test that the physics asks for. */
export class Field extends Ring implements Scalars<Exact> {
  readonly branch: Branch;
  readonly provisos: Provisos;
  /** The symbols have values near 1 there. */
  readonly generic: GenericPoints;
  private readonly functions: Transcendentals;
  private readonly complex: Pick<Scalars<Exact>, 'apply' | 'fermi' | 'bose'>;

  /** `home` has the symbols, in the order in which results should print them. */
  constructor(home: Home) {
    super();
    this.branch = new Branch(this, home);
    this.provisos = new Provisos(this.branch);
    this.functions = new Transcendentals(this, this.branch);
    const random = seededRandom(2);
    const sizes = new Map<string, number>();
    this.generic = new GenericPoints(this.atoms, (name, scalars) => {
      const sign = scalars.sign(home.get(name)?.(scalars) ?? scalars.one) || 1;
      return scalars.number(sign * cached(sizes, name, () => 0.6 + random()));
    });
    this.complex = complexFunctions<Exact>(() => this, {
      real: (name, x) => this.functions.real(name, x),
      expm1: (x) => this.sub(this.apply('exp', x), this.one),
      hypot: (x, y) => this.root(this.add(this.mul(x, x), this.mul(y, y))),
      atan2: (y, x) => {
        if (this.isZero(y)) return this.pi;
        if (this.isZero(x)) return this.mul(this.number(this.sign(y) / 2), this.pi);
        throw new NoAnswerError('no-closed-form', 'the logarithm of a complex value has no closed form here');
      },
    });
    for (const name of home.keys()) this.symbol(name);
  }

  symbol(name: string): Exact {
    return this.intern(`symbol ${name}`, () => ({ kind: 'parameter', name }));
  }

  /** The same arithmetic for the physics and for users' formulas. It notes what it takes not to be 0. */
  noting(): Scalars<Exact> {
    const noting = (a: Exact): Exact => {
      this.provisos.nonZero(this.isZero(this.im(a)) ? a : this.mul(a, this.conj(a)));
      return a;
    };
    const noted: Pick<Scalars<Exact>, 'div' | 'sign' | 'bose' | 'apply'> = {
      bose: (energy, temperature) => this.bose(noting(energy), temperature),
      apply: (name, a) => this.apply(name, name === 'log' ? noting(a) : a),
      div: (a, b) => this.div(a, noting(b)),
      sign: (a, tie) => {
        const sign = this.sign(a, tie);
        // The sign of x² needs no assumption, but two levels that are x² apart still meet.
        if (sign && !tie) this.provisos.nonZero(this.re(a));
        return sign;
      },
    };
    return Object.assign(Object.create(this) as Scalars<Exact>, noted);
  }

  /** An atom that stands for a real value. Equal values get the same one. */
  define(definition: Exact, role: Role, hint?: Hint): Exact {
    return this.intern(`${role} ${F.keyOf(definition)}`, () => ({ kind: 'defined', definition, role, hint }));
  }

  /** The root of a value that is known not to be negative, which therefore need not be assumed. */
  root(a: Exact): Exact {
    return this.functions.real('sqrt', a);
  }

  readonly apply = (name: Elementary, a: Exact): Exact =>
    this.complex.apply(name, name === 'sqrt' ? a : this.unfold(a));

  readonly fermi = (energy: Exact, mu: Exact, temperature: Exact): Exact => {
    const args = [energy, mu, temperature].map(this.unfold) as [Exact, Exact, Exact];
    return (args.every((part) => this.isZero(this.im(part))) ? this.functions : this.complex).fermi(...args);
  };

  readonly bose = (energy: Exact, temperature: Exact): Exact => {
    const args = [energy, temperature].map(this.unfold) as [Exact, Exact];
    return (args.every((part) => this.isZero(this.im(part))) ? this.functions : this.complex).bose(...args);
  };

  readonly polygamma = (order: number, z: Exact): Exact => this.functions.polygamma(order, this.unfold(z));

  readonly sign = (a: Exact, tie?: 1 | -1): Sign => {
    const real = this.re(a);
    return this.negligible(real) ? 0 : (this.signInFull(real) ?? this.branch.sign(real, tie));
  };

  /** The sign of a real value that is not 0, if it needs no further assumption. */
  evidentSign(a: Exact): Sign | undefined {
    return this.signInFull(a) ?? this.branch.evidentSignOf(a);
  }

  readonly approximate = (a: Exact): Complex => this.branch.home.scalars.approximate(this.branch.valueOf(a));

  /** True only with a proof. A value that merely looks like 0 is kept, which leaves a result right but longer. */
  readonly negligible = (a: Exact): boolean =>
    this.isZero(a) || (this.mayVanish(a) && attempt(3 * STEPS_PER_SECOND, () => this.provesZero(a)) === true);

  /** Whether the value vanishes at the generic point, so that a proof is worth trying. */
  mayVanish({ num }: Exact): boolean {
    try {
      return num === 0n || (this.canHideZero(num) && this.generic.plain().vanishes(num));
    } catch (error) {
      // A Fermi function of fixed numbers can round to 1 there, and a name can divide by its complement.
      if (isUndefined(error)) return true;
      throw error;
    }
  }

  /** The test of zero where a proof is out of reach. A verdict must never rest on it. */
  cancelsUnproved({ num }: Exact): boolean {
    return num === 0n || (this.canHideZero(num) && this.generic.fitted([num]).vanishes(num));
  }

  /** The point at which to find the rank of a matrix with these entries. */
  pointForRank(entries: readonly Exact[]): Point {
    return this.generic.fitted(entries.flatMap(F.partsOf));
  }

  /** Whether exact arithmetic reduces the value to 0. A remainder refutes nothing: atoms may be related in other ways. */
  provesZero({ num }: Exact): boolean {
    let rest = F.whole(num);
    // One name at a time, the latest first, since the terms often cancel long before all are written out.
    for (;;) {
      const latest = P.variablesOf(rest.num).findLast((x) => this.closureHasNames(x));
      if (latest === undefined) break;
      const atom = this.atoms[latest];
      const written = atom.kind === 'defined' ? atom.definition : this.unfold(F.whole(P.variable(latest)));
      rest = F.whole(F.replaceVariables(rest, (x) => (x === latest ? written : undefined), this).num);
    }
    return this.isZero(rest) || this.isZero(inExponentials(this, rest));
  }

  /** The value with every name written out. */
  readonly unfold: (a: Exact) => Exact = this.rebuilder((x, rebuild) => {
    const atom = this.atoms[x];
    return atom.kind === 'defined' ? rebuild(atom.definition) : undefined;
  });

  /**
   * The map that replaces atoms as `replacement` says, also inside roots and functions. It remembers its work.
   * A name that is not replaced stays as it is.
   */
  rebuilder(replacement: (x: number, rebuild: (a: Exact) => Exact) => Exact | undefined): (a: Exact) => Exact {
    const done = new Map<number, Exact | undefined>();
    const rebuild = (a: Exact): Exact =>
      F.replaceVariables(
        a,
        (x) => cached(done, x, () => replacement(x, rebuild) ?? this.reapplied(this.atoms[x], rebuild)),
        this,
      );
    return rebuild;
  }

  /** The names of the state hide a sign, such as that of a current at large bias. */
  private signInFull(a: Exact): Sign | undefined {
    if (!F.variablesOf(a).some((x) => this.atoms[x].kind === 'defined' && this.atoms[x].role !== 'angle'))
      return undefined;
    return attempt(SIGN_STEPS, () => this.branch.evidentSignOf(this.unfold(a)));
  }

  private canHideZero(p: P.Polynomial): boolean {
    return P.termCount(p) > 1 && P.variablesOf(p).some((x) => !['parameter', 'constant'].includes(this.atoms[x].kind));
  }

  private closureHasNames(x: number): boolean {
    return (
      this.atoms[x].kind === 'defined' ||
      [...this.closure(ingredients(this.atoms[x]))].some((y) => this.atoms[y].kind === 'defined')
    );
  }

  /** The atom with its ingredients rebuilt, or nothing where they stay the same. */
  private reapplied(atom: Atom, rebuild: (a: Exact) => Exact): Exact | undefined {
    if (atom.kind === 'defined') return undefined;
    const before = ingredients(atom);
    const [first, second, third] = before.map(rebuild);
    if ([first, second, third].every((part, k) => part === before[k])) return undefined;
    if (atom.kind === 'root') return this.root(first);
    if (atom.kind === 'polygamma') return this[atom.part](this.polygamma(atom.order, first));
    if (atom.kind !== 'function') return undefined;
    if (atom.name === 'fermi') return this.fermi(first, second, third);
    return atom.name === 'bose' ? this.bose(first, second) : this.apply(atom.name, first);
  }
}
