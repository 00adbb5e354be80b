import { lazy, minimumBy, range } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import { spend } from './budget.js';
import { factor } from './factor.js';
import * as F from './fraction.js';
import { gcd, gcdOfAll, lcm } from './gcd.js';
import * as P from './polynomial.js';
import type { Determinant } from './provisos.js';

/** The coefficient of each unknown, then the right-hand side. */
type Row = readonly P.Polynomial[];

/** The determinant of the system, but for its sign, is Π above / Π below times that of the rows still open. */
type Factors = Record<'above' | 'below', P.Polynomial[]>;

/** Expansion by minors has 2ⁿ steps but no division and no gcd, which wins where the variables are many. */
const MINORS_LIMIT = 11;
const MANY_VARIABLES = 8;
/** What is kept costs the collector more time than making it did, and the budget bounds memory this way too. */
const STEPS_TO_KEEP_A_TERM = 60;
const SHORT_LIVED_TERMS = 300;

/**
 * Solves a regular linear system over the rational functions. Each row holds its coefficients and then its right-hand
 * side. All variables count as independent: the denominators divide the determinant, so the solution holds wherever
 * the system is regular. The `determinant` tells where that is, since its factors may cancel from the solution.
 */
export function solveLinear(system: readonly (readonly F.Fraction[])[]): {
  solution: F.Fraction[];
  determinant: Determinant;
} {
  const size = system.length;
  const factors: Factors = { above: [], below: [] };
  let rows: Row[] = system.map((row) => {
    const common = row.reduce<P.Polynomial>((multiple, { den }) => lcm(multiple, den), 1n);
    factors.below.push(common);
    return primitiveRow(
      row.map(({ num, den }) => P.mul(num, P.divide(common, den))),
      factors,
    );
  });
  const preferMinors = P.variablesOf(...rows.flatMap((row) => row.slice(0, size))).length >= MANY_VARIABLES;
  let open = range(size);
  const eliminated: { row: Row; column: number }[] = [];
  while (open.length > 0) {
    const { row, column, fill } = choosePivot(rows, open);
    const isFree = fill === 0 || (P.termCount(row[column]) === 1 && fill <= open.length);
    if (preferMinors && open.length <= MINORS_LIMIT && !isFree) break;
    rows = rows.filter((other) => other !== row).map((other) => eliminate(other, row, column, factors));
    factors.above.push(row[column]);
    open = open.filter((other) => other !== column);
    eliminated.push({ row, column });
  }

  const solution = range(size).map(() => F.whole(0n));
  byMinors(
    rows.map((row) => [...open.map((column) => row[column]), row[size]]),
    factors,
  ).forEach((value, k) => (solution[open[k]] = value));
  for (const { row, column } of eliminated.reverse()) {
    // Over one denominator, so that the sum needs one gcd and not one for each term.
    const known = range(size).filter((other) => other !== column && row[other] !== 0n);
    const common = known.reduce<P.Polynomial>((multiple, other) => lcm(multiple, solution[other].den), 1n);
    const rest = known.reduce(
      (sum, other) => P.sub(sum, P.mul(P.mul(row[other], P.divide(common, solution[other].den)), solution[other].num)),
      P.mul(row[size], common),
    );
    solution[column] = F.div(F.fraction(rest, common), F.whole(row[column]));
  }
  return { solution, determinant: lazy(() => numeratorOf(factors)) };
}

/** The factors that are left above the bar, split as far as is quick. */
function numeratorOf({ above, below }: Factors): P.Polynomial[] {
  const left: P.Polynomial[] = above.filter((p) => typeof p !== 'bigint');
  for (let divisor of below) {
    for (let k = 0; k < left.length && typeof divisor !== 'bigint'; k++) {
      const common = gcd(left[k], divisor);
      [left[k], divisor] = [P.divide(left[k], common), P.divide(divisor, common)];
    }
  }
  return left.flatMap((p) => factor(p).factors.map(({ base }) => base));
}

function kept(p: P.Polynomial): P.Polynomial {
  const terms = P.termCount(p);
  if (terms > SHORT_LIVED_TERMS) spend(STEPS_TO_KEEP_A_TERM * terms);
  return p;
}

function primitiveRow(row: Row, factors: Factors): Row {
  const common = gcdOfAll(row);
  factors.above.push(common);
  return common === 0n ? row : row.map((entry) => P.divide(entry, common));
}

/** Markowitz's rule, weighted by the terms of the entries: the pivot whose step makes the fewest products. */
function choosePivot(rows: readonly Row[], open: readonly number[]): { row: Row; column: number; fill: number } {
  const sizes = rows.map((row) => row.map(P.termCount));
  const sum = (list: readonly number[]): number => list.reduce((total, size) => total + size, 0);
  const rowSizes = sizes.map(sum);
  const candidates = open.flatMap((column) => {
    const hit = range(rows.length).filter((index) => sizes[index][column] > 0);
    const [columnSize, touched] = [
      sum(hit.map((index) => sizes[index][column])),
      sum(hit.map((index) => rowSizes[index])),
    ];
    return hit.map((index) => {
      const size = sizes[index][column];
      const fill = (hit.length - 1) * (sizes[index].filter(Boolean).length - 1);
      const cost = (rowSizes[index] - size) * (columnSize - size) + (size - 1) * (touched - rowSizes[index]);
      return { row: rows[index], column, fill, cost };
    });
  });
  if (candidates.length === 0) {
    throw new NoAnswerError('not-unique', 'the equations are singular: there is no stationary state, or more than one');
  }
  return minimumBy(candidates, ({ cost }) => cost);
}

function eliminate(row: Row, pivot: Row, column: number, factors: Factors): Row {
  if (row[column] === 0n) return row;
  const common = gcd(row[column], pivot[column]);
  const [keep, take] = [P.divide(pivot[column], common), P.neg(P.divide(row[column], common))];
  factors.below.push(keep);
  return primitiveRow(
    row.map((entry, k) => (k === column ? 0n : kept(P.add(P.mul(entry, keep), P.mul(pivot[k], take))))),
    factors,
  );
}

/** Cramer's rule. The minors of the first k rows, keyed by their set of columns, give those of the first k + 1. */
function byMinors(rows: readonly Row[], factors: Factors): F.Fraction[] {
  const size = rows.length;
  const weight = (row: Row): number =>
    row.reduce<number>((total, entry) => total + P.termCount(entry), row[size] === 0n ? 0 : 1e6);
  let minors = new Map<number, P.Polynomial>([[0, 1n]]);
  for (const row of rows.toSorted((a, b) => weight(a) - weight(b))) {
    const next = new Map<number, P.Polynomial>();
    const negated = row.map(P.neg);
    for (const [columns, minor] of minors) {
      for (let column = size, isOdd = false; column >= 0; column--) {
        if (columns & (1 << column)) isOdd = !isOdd;
        else if (row[column] !== 0n) {
          const key = columns | (1 << column);
          next.set(key, P.add(next.get(key) ?? 0n, P.mul(minor, (isOdd ? negated : row)[column])));
        }
      }
    }
    next.forEach(kept);
    minors = next;
  }
  const without = (column: number): P.Polynomial => minors.get((2 ** (size + 1) - 1) ^ (1 << column)) ?? 0n;
  factors.above.push(without(size));
  return range(size).map((column) =>
    F.fraction((size - column) % 2 ? without(column) : P.neg(without(column)), without(size)),
  );
}
