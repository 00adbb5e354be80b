import { cached, groupBy, minimumBy } from '../base/collections.js';
import type { Exact } from '../symbolic/atoms.js';
import { allowance, attempt, OverBudgetError, STEPS_PER_SECOND } from '../symbolic/budget.js';
import { factor } from '../symbolic/factor.js';
import type { Field } from '../symbolic/field.js';
import * as F from '../symbolic/fraction.js';
import * as P from '../symbolic/polynomial.js';
import { call, literal, namesIn, product, sum, symbol, type Expression } from '../syntax/expression.js';
import { atomBehind, type Abbreviation } from './notation.js';
import { plainSum, termsIn } from './shorten.js';
import { withoutLeadingMinus } from './tidy.js';
import { Unfolder, type Form } from './unfolding.js';
import type { Vocabulary } from './vocabulary.js';

/** What a definition costs beyond its own length. A result that leans on the state's elements is less of an answer. */
const NAME_COST: Partial<Record<string, number>> = { population: 10, coherence: 6, angle: 3 };
/** A form with this many times the terms of the shortest is not tried. */
const HOPELESS = 4;
/** After this much work, the form with the fewest terms is taken without a look at the others. */
const SEARCH_STEPS = 2 * STEPS_PER_SECOND;
/** Factoring rarely gets a sum below this many names for each of its terms. */
const LEAST_COST_OF_TERM = 0.4;
/** A polynomial of this many terms is quickly written out or factored in full. */
const FEW_TERMS = 8;

/** Writes exact values as short expressions, in which a placeholder stands for each atom. */
export class Writer {
  /** The factors of the denominators that were written, by the expression that holds them. */
  readonly divisors = new Map<Expression, readonly P.Polynomial[]>();
  private readonly optional = allowance(SEARCH_STEPS);
  private readonly unfolder: Unfolder;
  private readonly abbreviations = new Map<number, Abbreviation>();
  /** Atoms that earlier results use, so that a later one has them for free. */
  private readonly paid = new Set<number>();

  constructor(
    private readonly field: Field,
    private readonly vocabulary: Vocabulary,
    private readonly termLimit: number,
  ) {
    this.unfolder = new Unfolder(field, vocabulary, this.optional);
  }

  /** The values in the one form that is shortest for all of them, definitions included. */
  results(values: readonly Exact[]): Expression[] {
    const expressions = this.shortestForm(values);
    for (const x of this.closure(expressions)) this.paid.add(x);
    return expressions;
  }

  /** An expression with the sign of p, which is assumed positive. */
  condition(p: P.Polynomial): Expression {
    if (!this.isOfState(p)) return this.plain(F.whole(p));
    const { shortener } = this.vocabulary.writer();
    // Factors whose sign is certain are left out, so I > 0 may become n_h > n_c.
    const open = this.unfolder.forms([F.whole(p)]).map(({ values: [{ num, den }] }) =>
      [num, den]
        .flatMap((part) => shortener.factor(part).factors)
        .filter(({ base, exponent }) => exponent % 2 === 1 && !this.isNonZero(base))
        .reduce<P.Polynomial>((all, { base }) => P.mul(all, base), 1n),
    );
    const shortest = F.whole(
      minimumBy([p, ...open.filter((part) => part !== 1n)], (part) => this.termsWithDefinitions([F.whole(part)])),
    );
    const { home } = this.field.branch;
    if (home.vanishes(p) || home.vanishes(shortest.num)) return this.results([F.whole(p)])[0];
    return this.plain(home.scalars.sign(home.at(shortest)) > 0 ? shortest : F.neg(shortest));
  }

  /** The factors of p that may vanish under the assumptions, in the form that has the shortest. */
  openFactors(p: P.Polynomial): P.Polynomial[] {
    if (this.isNonZero(p)) return [];
    const [re, im] = [this.field.re(F.whole(p)).num, this.field.im(F.whole(p)).num];
    if (im !== 0n) {
      // A complex factor is 0 only where both of its parts are.
      if (re === 0n) return this.openFactors(im);
      return this.isNonZero(re) || this.isNonZero(im) ? [] : this.openFactors(P.add(P.mul(re, re), P.mul(im, im)));
    }
    const forms = this.isOfState(p) ? this.unfolder.forms([F.whole(p)]).map(({ values: [{ num }] }) => num) : [p];
    const open = forms.map((form) =>
      factor(form, P.termCount(form) <= FEW_TERMS).factors.flatMap(({ base }) => (this.isNonZero(base) ? [] : [base])),
    );
    return minimumBy(open, (bases) => this.termsWithDefinitions(bases.map(F.whole)));
  }

  /** Whether a factor of a denominator cannot vanish under the assumptions. */
  isNonZero(p: P.Polynomial): boolean {
    const { branch } = this.field;
    if (branch.isNonZero(p)) return true;
    const inFull =
      P.termCount(p) <= FEW_TERMS && attempt(20_000, () => this.unfolder.rebuilder(['entry', 'notation'])(F.whole(p)));
    return inFull ? branch.isNonZero(inFull.num) : false;
  }

  /** The value as it stands. `within` is the atom whose definition it is part of. */
  plain(value: Exact, within?: number, isResult = false): Expression {
    if (value.num === 0n) return literal(0);
    const parts = this.summands(value);
    if (parts.length > 1) return plainSum(parts.map((part) => this.plain(part, within)));
    const fractions = this.vocabulary.writer(within);
    const shortest = fractions.shortest(this.vocabulary.translate(value), isResult);
    const expression = fractions.expression(shortest);
    this.divisors.set(
      expression,
      shortest.factors.flatMap(({ base, exponent }) => (exponent < 0 ? [base] : [])),
    );
    return expression;
  }

  readonly abbreviation = (x: number): Abbreviation =>
    cached(this.abbreviations, x, () => ({
      label: this.vocabulary.labelOf(x),
      expression: this.definitionOf(x),
    }));

  /** The atoms that the expressions need. */
  *closure(expressions: readonly Expression[]): Generator<number> {
    const atomsIn = (expression?: Expression): number[] =>
      expression ? [...namesIn(expression)].flatMap((name) => atomBehind(name) ?? []) : [];
    const found = new Set(expressions.flatMap(atomsIn));
    for (const x of found) {
      yield x;
      for (const inner of atomsIn(this.abbreviation(x).expression)) found.add(inner);
    }
  }

  private isOfState(p: P.Polynomial): boolean {
    return P.variablesOf(p).some((x) => {
      const atom = this.field.atoms[x];
      return atom.kind === 'defined' && (atom.role === 'population' || atom.role === 'coherence');
    });
  }

  /** An energy such as (2ε + B)/2, as ε + B/2. */
  private summands(value: Exact): Exact[] {
    const { num, den } = value;
    if (typeof den !== 'bigint' || den === 1n || P.termCount(num) > 8) return [value];
    const terms = P.termsOf(num);
    const isEnergy = ({ monomial }: P.Term): boolean =>
      monomial.length === 1 &&
      monomial[0][1] === 1 &&
      ['parameter', 'root'].includes(this.field.atoms[monomial[0][0]].kind);
    if (!terms.every(isEnergy)) return [value];
    return [...groupBy(terms, ({ coefficient }) => coefficient % den === 0n).values()].map((part) =>
      F.fraction(P.fromTerms(part), den),
    );
  }

  /** The part without coherences and the part with them, each in its own lowest terms. */
  private layered(value: Exact, within: number | undefined): Expression {
    const whole = this.plain(value, within, true);
    const outer = P.variablesOf(value.num).filter(this.vocabulary.isOuter);
    const free = outer.reduce((rest, x) => P.coefficients(rest, x)[0], value.num);
    if (outer.length === 0 || free === 0n) return whole;
    const parts = [free, P.sub(value.num, free)].map((num) => this.plain(F.fraction(num, value.den), within, true));
    const split = sum(parts.flatMap(termsIn));
    this.divisors.set(
      split,
      parts.flatMap((part) => this.divisors.get(part) ?? []),
    );
    const { cost } = this.vocabulary.writer().shortener;
    return cost(split) <= cost(whole) + 1 ? split : whole;
  }

  private shortestForm(values: readonly Exact[], within?: number): Expression[] {
    const [first, ...others] = this.unfolder
      .forms(values)
      .map((form) => ({ ...form, terms: this.termsWithDefinitions(form.values) }))
      .reverse()
      .sort((a, b) => a.terms - b.terms);
    if (first.terms > this.termLimit) throw new OverBudgetError();
    const write = (form: Form): Expression[] => form.values.map((value) => this.layered(value, within));
    let best = { written: write(first), favour: first.favour };
    for (const other of others) {
      if (other.terms > Math.min(HOPELESS * first.terms, first.terms + 200) + 30) break;
      this.optional(Infinity, () => {
        const bound = (this.cost(best.written) * best.favour) / other.favour;
        const written = LEAST_COST_OF_TERM * other.terms < bound && write(other);
        if (written && this.cost(written, bound) < bound) best = { written, favour: other.favour };
      });
    }
    return best.written;
  }

  private termsWithDefinitions(values: readonly Exact[]): number {
    const definitions = [...this.field.closure(values)].flatMap((x) => {
      const atom = this.field.atoms[x];
      return atom.kind === 'defined' && !this.paid.has(x) ? [atom.definition] : [];
    });
    return [...values, ...definitions].reduce((total, value) => total + F.termCount(value), 0);
  }

  /** With the definitions. It is counted only until it passes `bound`. */
  private cost(expressions: readonly Expression[], bound = Infinity): number {
    const { shortener } = this.vocabulary.writer();
    let cost = expressions.reduce((total, expression) => total + shortener.cost(expression), 0);
    for (const x of this.closure(expressions)) {
      if (cost >= bound) break;
      const [atom, { expression, label }] = [this.field.atoms[x], this.abbreviation(x)];
      if (this.paid.has(x) || !expression || !label) continue;
      cost += shortener.cost(expression) + ((atom.kind === 'defined' && NAME_COST[atom.role]) || 1);
    }
    return cost;
  }

  private definitionOf(x: number): Expression | undefined {
    const atom = this.field.atoms[x];
    const plain = (value: Exact): Expression => this.plain(value, x);
    switch (atom.kind) {
      case 'root':
        return call('sqrt', withoutLeadingMinus(plain(F.whole(atom.square))));
      case 'function':
        return call(atom.name, ...atom.args.map((argument) => withoutLeadingMinus(plain(argument))));
      case 'polygamma': {
        const [re, im] = [this.field.re(atom.argument), this.field.im(atom.argument)];
        const z = plainSum([plain(re), ...(im.num === 0n ? [] : [product([symbol('i'), plain(im)])])]);
        const value = atom.order ? call('polygamma', literal(atom.order), z) : call('digamma', z);
        return im.num === 0n ? value : call(atom.part, value);
      }
      case 'defined':
        if (this.vocabulary.rootsOf(x).length > 0) return product(this.vocabulary.rootsOf(x).map(this.vocabulary.leaf));
        if (atom.radicand) return call('sqrt', withoutLeadingMinus(plain(atom.radicand)));
        if (atom.role === 'step') return this.vocabulary.writer(x).flat(this.vocabulary.translate(atom.definition));
        if (atom.role === 'notation' || atom.role === 'entry') return plain(atom.definition);
        return this.shortestForm([atom.definition], x)[0];
      default:
        return undefined;
    }
  }
}
