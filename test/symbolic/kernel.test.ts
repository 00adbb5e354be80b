import fc from 'fast-check';
import { derivative as mathjsDerivative, evaluate as mathjsEvaluate } from 'mathjs';
import nerdamer from 'nerdamer';
import { describe, expect, it } from 'vitest';
import { dualScalars } from '../../src/algebra/dual.js';
import { evaluate } from '../../src/model/evaluate.js';
import { withBudget, OverBudgetError } from '../../src/symbolic/budget.js';
import { factor } from '../../src/symbolic/factor.js';
import { Field } from '../../src/symbolic/field.js';
import * as F from '../../src/symbolic/fraction.js';
import { gcd, primitive } from '../../src/symbolic/gcd.js';
import { solveLinear } from '../../src/symbolic/linear.js';
import * as P from '../../src/symbolic/polynomial.js';
import { parseFormula } from '../../src/syntax/parse.js';

const RUNS = { seed: 1, numRuns: 150 };

const term = fc.record({
  coefficient: fc.oneof({ weight: 9, arbitrary: fc.bigInt(-9n, 9n) }, fc.bigInt(-(10n ** 12n), 10n ** 12n)),
  monomial: fc
    .array(fc.integer({ min: 0, max: 2 }), { minLength: 4, maxLength: 4 })
    .map((powers) => powers.flatMap((power, x) => (power ? [[x, power]] : []))),
});
const polynomial = fc.array(term, { maxLength: 4 }).map(P.fromTerms);
const nonZero = polynomial.filter((p) => p !== 0n);
const fraction = fc.tuple(polynomial, nonZero).map(([num, den]) => F.fraction(num, den));

function holds(...args) {
  fc.assert(fc.property(...args), RUNS);
}

function textOf(p) {
  const terms = P.termsOf(p).map(({ coefficient, monomial }) =>
    [`(${coefficient})`, ...monomial.map(([x, k]) => `x${x}^${k}`)].join('*'),
  );
  return terms.join('+') || '0';
}

describe('polynomials', () => {
  it('form a commutative ring', () => {
    holds(polynomial, polynomial, polynomial, (a, b, c) => {
      expect(P.add(a, b)).toEqual(P.add(b, a));
      expect(P.mul(a, b)).toEqual(P.mul(b, a));
      expect(P.add(P.add(a, b), c)).toEqual(P.add(a, P.add(b, c)));
      expect(P.mul(P.mul(a, b), c)).toEqual(P.mul(a, P.mul(b, c)));
      expect(P.mul(a, P.add(b, c))).toEqual(P.add(P.mul(a, b), P.mul(a, c)));
      expect(P.sub(a, a)).toBe(0n);
    });
  });

  it('multiply as nerdamer expands', () => {
    const property = fc.property(polynomial, polynomial, (a, b) => {
      expect(nerdamer(`expand((${textOf(a)})*(${textOf(b)})-(${textOf(P.mul(a, b))}))`).toString()).toBe('0');
    });
    fc.assert(property, { ...RUNS, numRuns: 15 });
  });

  it('have a gcd that divides both, holds every common factor, and leaves none', () => {
    holds(nonZero, nonZero, nonZero, (a, b, common) => {
      const [first, second] = [P.mul(a, common), P.mul(b, common)];
      const found = gcd(first, second);
      expect(P.tryDivide(found, common)).toBeDefined();
      expect(gcd(P.divide(first, found), P.divide(second, found))).toBe(1n);
      expect(gcd(second, first)).toEqual(found);
    });
  });

  it('have a derivative that is linear and obeys the product rule', () => {
    holds(polynomial, polynomial, fc.integer({ min: 0, max: 3 }), (a, b, x) => {
      const [da, db] = [a, b].map((p) => P.derivative(p, x));
      expect(P.derivative(P.add(a, b), x)).toEqual(P.add(da, db));
      expect(P.derivative(P.mul(a, b), x)).toEqual(P.add(P.mul(da, b), P.mul(a, db)));
      expect(P.derivative(P.variable(x), x)).toBe(1n);
    });
  });

  it('are the product of their factors', () => {
    holds(nonZero, nonZero, fc.boolean(), (a, b, thorough) => {
      const p = P.mul(P.pow(a, 2), b);
      const { integer, factors } = factor(p, thorough && P.termCount(p) < 12);
      expect(factors.reduce((all, { base, exponent }) => P.mul(all, P.pow(base, exponent)), integer)).toEqual(p);
      if (typeof a !== 'bigint') expect(factors.some(({ exponent }) => exponent > 1)).toBe(true);
    });
  });

  it('split a²b − b³ into three', () => {
    const [a, b] = [P.variable(0), P.variable(1)];
    const { factors } = factor(P.sub(P.mul(P.pow(a, 2), b), P.pow(b, 3)), true);
    expect(factors.map(({ base }) => P.keyOf(base)).sort()).toEqual(
      [b, P.add(a, b), primitive(P.sub(a, b))].map(P.keyOf).sort(),
    );
  });

  it('stop at their budget', () => {
    const sum = [0, 1, 2, 3, 4, 5].reduce((all, x) => P.add(all, P.variable(x)), 1n);
    expect(() => withBudget(10_000, () => P.pow(sum, 40))).toThrow(OverBudgetError);
  });
});

describe('fractions', () => {
  it('form a field, and have one spelling each', () => {
    const property = fc.property(fraction, fraction, fraction, (a, b, c) => {
      expect(F.mul(a, F.add(b, c))).toEqual(F.add(F.mul(a, b), F.mul(a, c)));
      expect(F.add(F.add(a, b), F.neg(b))).toEqual(a);
      if (b.num !== 0n) expect(F.mul(F.div(a, b), b)).toEqual(a);
    });
    fc.assert(property, { ...RUNS, numRuns: 60 });
  });

  it('solve linear systems', () => {
    const small = fc.array(term, { maxLength: 2 }).map(P.fromTerms);
    const property = fc.property(fc.array(small, { minLength: 12, maxLength: 12 }), (entries) => {
      // A new variable on the diagonal makes the system regular.
      const entry = (row, column) => P.add(entries[4 * row + column], row === column ? P.variable(4) : 0n);
      const system = [0, 1, 2].map((row) => [0, 1, 2, 3].map((column) => F.whole(entry(row, column))));
      const { solution, determinant } = solveLinear(system);
      for (const row of system) expect(solution.map((value, k) => F.mul(value, row[k])).reduce(F.add)).toEqual(row[3]);
      // The listed factors cover the determinant, here by the rule of Sarrus.
      const diagonal = (start, step) =>
        [0, 1, 2].map((row) => entry(row, (start + step * row) % 3)).reduce((a, b) => P.mul(a, b));
      let rest = primitive([0, 1, 2].map((k) => P.sub(diagonal(k, 1), diagonal(k, 2))).reduce((a, b) => P.add(a, b)));
      for (const part of determinant()) rest = P.divide(rest, gcd(rest, P.mul(part, P.mul(part, part))));
      expect([1n, -1n]).toContain(rest);
    });
    fc.assert(property, { ...RUNS, numRuns: 30 });
  });
});

describe('atoms', () => {
  const HOME = { x: 0.6, y: 1.3, T: 0.8 };
  const open = (home = HOME) =>
    new Field(new Map(Object.entries(home).map(([name, value]) => [name, (s) => s.number(value)])));
  const valueOf = (field, text) =>
    evaluate({ scalars: field, lookup: (name) => field.symbol(name), names: () => [] }, parseFormula(text));

  const formula = fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 3, depthSize: 'medium' },
      fc.constantFrom('x', 'y', '2', '(x*y)'),
      fc.tuple(tie('any'), fc.constantFrom('+', '-', '*'), tie('any')).map((parts) => `(${parts.join('')})`),
      tie('any').map((inner) => `(1/(1+${inner}^2))`),
      tie('any').map((inner) => `sqrt(1+${inner}^2)`),
      fc.tuple(fc.constantFrom('sin', 'cos', 'tanh', 'exp'), tie('any')).map(([name, inner]) => `${name}(${inner}/3)`),
    ),
  })).any;

  it('have the values and derivatives that mathjs finds', () => {
    const property = fc.property(formula, (text) => {
      const field = open();
      const lookup = (name) => ({ value: field.symbol(name), slope: name === 'x' ? field.one : field.zero });
      const { value, slope } = evaluate({ scalars: dualScalars(field), lookup, names: () => [] }, parseFormula(text));
      expect(field.approximate(value).re).toBeCloseTo(mathjsEvaluate(text, HOME), 9);
      expect(field.approximate(slope).re).toBeCloseTo(
        mathjsDerivative(text, 'x', { simplify: false }).evaluate(HOME),
        9,
      );
    });
    fc.assert(property, { ...RUNS, numRuns: 60 });
  });

  it.each([
    ['sqrt(fermi(x, y, T))^2 + sqrt(fermi(y, x, T))^2 - 1', true],
    ['fermi(x, y, T) - (1 - tanh((x - y)/(2*T)))/2', true],
    ['(1 + bose(x, T))/bose(x, T) - exp(x/T)', true],
    ['cos(2*x) - 1 + 2*sin(x)^2', true],
    ['(1 + sqrt(2))*(sqrt(2) - 1) - 1', true],
    ['sqrt(4*x^2 + 4*y^2)/2 - sqrt(x^2 + y^2)', true],
    ['sqrt(x^2 + y^2) - x - y', false],
    ['fermi(x, y, T) - fermi(y, x, T)', false],
    ['cos(2*x) - 1 + 2*sin(x)^2 + 1e-60', false],
  ])('decide whether %s is 0', (text, isZero) => {
    const field = open();
    expect(field.provesZero(valueOf(field, text))).toBe(isZero);
  });

  it('take the root of a square on the branch of the values, and say so', () => {
    const field = open({ x: -2 });
    expect(valueOf(field, 'sqrt(x^2)')).toEqual(valueOf(field, '-x'));
    expect(field.branch.assumptions).toEqual([valueOf(field, '-x').num]);
  });
});
