import { cached, lazy } from '../base/collections.js';
import { ingredients, type Atom, type Exact } from '../symbolic/atoms.js';
import type { Field } from '../symbolic/field.js';
import * as F from '../symbolic/fraction.js';
import * as P from '../symbolic/polynomial.js';
import type { Label, Notation } from './notation.js';

const THERMAL_STEMS = ['f', 'fbar', 'n', 'Psi', 'Phi', 's', 'sbar', 'F', 'S', 'Sbar'];
const LATE_ROLES = ['source', 'step', 'population', 'coherence'];

export type Occupation = Extract<Atom, { kind: 'function' }>;

export function isOccupation(atom: Atom): atom is Occupation {
  return atom.kind === 'function' && (atom.name === 'fermi' || atom.name === 'bose');
}

/** Chooses the letters that a physicist would: f for a Fermi function, with its bath as the index, and so on. */
export class Labels {
  private readonly thermal = new Map<number, boolean>();
  /** The rank of each energy at which an occupation is taken, from the lowest. */
  private readonly energyRanks = lazy(() => {
    const { field } = this;
    const energies = new Map(
      field.atoms
        .filter(isOccupation)
        .map((atom) => this.argumentsOf(atom).energy)
        .map((energy) => [F.keyOf(energy), energy]),
    );
    const ranked = [...energies]
      .map(([key, energy]) => ({ key, value: field.approximate(energy).re, terms: F.termCount(energy) }))
      .sort((a, b) => a.value - b.value || a.terms - b.terms);
    return new Map(ranked.map(({ key }, rank) => [key, rank]));
  });

  constructor(
    private readonly field: Field,
    private readonly baths: Notation['baths'],
  ) {}

  of(x: number): Label | undefined {
    const atom = this.field.atoms[x];
    if (atom.kind === 'function' && atom.name === 'exp') return { stem: 'X' };
    if (isOccupation(atom)) return { ...this.ofOccupation(atom), always: true };
    if (atom.kind === 'polygamma') return this.ofPolygamma(atom);
    if (atom.kind === 'root') return this.isSplitting(x) ? { stem: 'Delta' } : undefined;
    if (atom.kind === 'defined' && !atom.hint) return this.ofSum(atom.definition);
    const isOptional = atom.kind === 'defined' && (atom.role === 'source' || atom.role === 'notation');
    if (atom.kind === 'defined' && atom.role === 'step') return { stem: 'w', order: x / 1e6, always: true };
    return atom.hint && { ...atom.hint, always: !isOptional };
  }

  /** The root of a sum in which there is no occupation: the splitting of two levels, as a rule. */
  isSplitting(x: number): boolean {
    const atom = this.field.atoms[x];
    if (atom.kind !== 'root' || this.occupationsIn(F.whole(atom.square)).length > 0) return false;
    const isQuadratic = P.termsOf(atom.square).some(({ monomial }) => monomial.reduce((n, [, k]) => n + k, 0) > 1);
    return isQuadratic && P.termCount(atom.square) > 1;
  }

  /** For the root of an occupation or of its complement: `s` or `sbar`, with the bath. */
  ofThermalRoot(square: P.Polynomial): Label | undefined {
    const [x, ...others] = P.variablesOf(square);
    const atom = this.field.atoms[x];
    if (!atom || others.length > 0 || !isOccupation(atom)) return undefined;
    return { ...this.ofOccupation(atom), stem: P.termCount(square) > 1 ? 'sbar' : 's' };
  }

  isThermal(x: number): boolean {
    const atom = this.field.atoms[x];
    const isDerived = (): boolean =>
      ingredients(atom)
        .flatMap(F.variablesOf)
        .some((y) => this.isThermal(y));
    return cached(this.thermal, x, () => atom.kind === 'polygamma' || isOccupation(atom) || isDerived());
  }

  /** Where an atom stands in a sum or product: parameters, then occupations by bath and energy, then the state. */
  position(x: number, label: Label | undefined): number {
    const atom = this.field.atoms[x];
    if (atom.kind === 'constant' || atom.kind === 'parameter') return x;
    const role = atom.kind === 'defined' ? atom.role : undefined;
    const isThermal = this.isThermal(x);
    const family = label && isThermal ? THERMAL_STEMS.indexOf(label.stem) : -1;
    const late = role ? LATE_ROLES.indexOf(role) : -1;
    const tier =
      late >= 0 ? 20 + late : isThermal ? 3 + (family < 0 ? THERMAL_STEMS.length : family) : role === 'angle' ? 2 : 1;
    const bath = this.baths.findIndex(({ name }) => name === label?.index) + 1;
    return 1e6 * tier + 1e4 * bath + 10 * (label?.order ?? 0) + x / (x + 1);
  }

  private bathsAt(kind: 'fermion' | 'boson', mu: Exact, temperature: Exact): Notation['baths'] {
    return this.baths.filter(
      (bath) =>
        bath.kind === kind &&
        bath.mu &&
        bath.temperature &&
        F.equal(bath.mu, mu) &&
        F.equal(bath.temperature, temperature),
    );
  }

  private argumentsOf({ name, args }: Occupation): { energy: Exact; baths: Notation['baths']; isMirrored: boolean } {
    if (name === 'bose')
      return { energy: args[0], baths: this.bathsAt('boson', this.field.zero, args[1]), isMirrored: false };
    // fermi(μ, E, T) is 1 − f(E).
    const [baths, mirrored] = [this.bathsAt('fermion', args[1], args[2]), this.bathsAt('fermion', args[0], args[2])];
    const isMirrored = baths.length === 0 && mirrored.length > 0;
    return isMirrored ? { energy: args[1], baths: mirrored, isMirrored } : { energy: args[0], baths, isMirrored };
  }

  private ofOccupation(atom: Occupation): Label {
    const { energy, baths, isMirrored } = this.argumentsOf(atom);
    return {
      stem: atom.name === 'bose' ? 'n' : isMirrored ? 'fbar' : 'f',
      index: baths.length === 1 && this.baths.length > 1 ? baths[0].name : undefined,
      order: this.energyRanks().get(F.keyOf(energy)),
    };
  }

  /** ψ(1/2 ± i(E − μ)/2πT) belongs with the Fermi function of the same (E − μ)/T. */
  private ofPolygamma({ argument, order, part }: Extract<Atom, { kind: 'polygamma' }>): Label {
    const { field } = this;
    const x = field.mul(field.mul(field.number(2), field.pi), field.im(argument));
    const partner = field.atoms.filter(isOccupation).find(({ name, args: [energy, mu, temperature] }) => {
      const own = name === 'fermi' && field.div(field.sub(energy, mu), temperature);
      return own && (F.equal(own, x) || F.equal(own, field.neg(x)));
    });
    const stem = `${part === 're' ? 'Psi' : 'Phi'}${order === 1 ? 'prime' : ''}`;
    return { ...(partner && this.ofOccupation(partner)), stem, always: true };
  }

  /** For a sum of rates. Γ_L + Γ_R is called Γ. */
  private ofSum(value: Exact): Label {
    const atoms = F.variablesOf(value).map((x) => this.field.atoms[x]);
    const orders = this.occupationsIn(value).map((atom) => this.ofOccupation(atom).order as number);
    const order = orders.reduce((total, energy) => total + energy / orders.length, 0);
    if (atoms.some(({ kind }) => kind === 'polygamma')) return { stem: 'C', always: true };
    const roots = atoms.flatMap((atom) => (atom.kind === 'root' ? (this.ofThermalRoot(atom.square) ?? []) : []));
    if (roots.length > 0)
      return { stem: roots.every(({ stem }) => stem === 'sbar') ? 'Sbar' : 'S', order, always: true };
    if (orders.length > 0) return { stem: 'F', order, always: true };
    const stems = new Set(
      atoms
        .filter((atom) => atom.kind !== 'defined' || atom.role !== 'angle')
        .map((atom) => (atom.kind === 'parameter' ? atom.name.replace(/_.*|\d+$/, '') : '')),
    );
    const terms = P.termsOf(value.num);
    const isAngle = ([x]: readonly [number, number]): boolean => this.field.atoms[x].kind === 'defined';
    const isLinear =
      value.den === 1n &&
      terms.every(
        ({ monomial }) => monomial.reduce((degree, power) => degree + (isAngle(power) ? 0 : power[1]), 0) === 1,
      );
    const [stem] = stems;
    if (!isLinear || stems.size > 1 || !stem) return { stem: 'A' };
    const isTotal = terms.every(({ coefficient }) => coefficient > 0n);
    const isMixed = terms.some(({ monomial }) => monomial.some(isAngle));
    return isMixed ? { stem, order: 1 } : { stem: isTotal ? stem : 'delta', isBare: true };
  }

  private occupationsIn(value: Exact): Occupation[] {
    return [...this.field.closure([value])].map((x) => this.field.atoms[x]).filter(isOccupation);
  }
}
