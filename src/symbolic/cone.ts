import { range } from '../base/collections.js';
import * as P from './polynomial.js';

/** Longer conditions are rarely sums of others, and would make the search slow. */
const TERM_LIMIT = 12;

type Vector = ReadonlyMap<string, bigint>;

/** Whether `target` = Σ λₖ·vectors[k] for some λ ≥ 0: the first phase of the simplex method, in integers, by Bland's rule. */
function isInCone(target: Vector, vectors: readonly Vector[]): boolean {
  const end = vectors.length;
  let rows = [...new Set([target, ...vectors].flatMap((vector) => [...vector.keys()]))].map((key) => {
    const sign = (target.get(key) ?? 0n) < 0n ? -1n : 1n;
    return [...vectors, target].map((vector) => sign * (vector.get(key) ?? 0n));
  });
  let cost = range(end + 1).map((column) => rows.reduce((sum, row) => sum + row[column], 0n));
  const basis = rows.map((_, k) => k - rows.length);
  for (let previous = 1n; cost[end] !== 0n;) {
    const column = cost.findIndex((gain) => gain > 0n);
    if (column === end) return false;
    const [leaving] = range(rows.length)
      .filter((k) => rows[k][column] > 0n)
      .sort((a, b) => Number(rows[a][end] * rows[b][column] - rows[b][end] * rows[a][column]) || basis[a] - basis[b]);
    const pivot = rows[leaving];
    const reduced = (row: bigint[]): bigint[] =>
      row === pivot ? row : row.map((entry, k) => (entry * pivot[column] - row[column] * pivot[k]) / previous);
    [rows, cost] = [rows.map(reduced), reduced(cost)];
    [basis[leaving], previous] = [column, pivot[column]];
  }
  return true;
}

function vectorOf(p: P.Polynomial): Vector {
  return new Map(P.termsOf(p).map(({ monomial, coefficient }) => [String(monomial), coefficient]));
}

function isShort(p: P.Polynomial): boolean {
  return P.termCount(p) <= TERM_LIMIT;
}

/** Whether p or −p is a sum of positive multiples of these. */
export function hasSignOf(p: P.Polynomial, positives: readonly P.Polynomial[]): boolean {
  const vectors = positives.filter(isShort).map(vectorOf);
  return isShort(p) && [p, P.neg(p)].some((target) => isInCone(vectorOf(target), vectors));
}

/** Of polynomials that are all positive, those that are no sum of positive multiples of the others. */
export function independentConditions(positives: readonly P.Polynomial[]): P.Polynomial[] {
  const short = positives.filter(isShort);
  const kept = new Map(short.map((p) => [p, vectorOf(p)]));
  // The sign of a single symbol stays, since a reader looks for it.
  for (const [p, vector] of [...kept].reverse()) {
    if (
      vector.size > 1 &&
      isInCone(
        vector,
        [...kept.values()].filter((other) => other !== vector),
      )
    )
      kept.delete(p);
  }
  return positives.filter((p) => kept.has(p) || !short.includes(p));
}
