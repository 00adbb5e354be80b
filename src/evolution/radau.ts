import { lazy, range } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import { luSolver } from '../numeric/lu.js';
import { applyCarefully } from './stored-map.js';
import { taylorStep, type Modulated } from './taylor.js';
import { accumulate, distance, largest, scatter } from './vectors.js';

/** Order 11, and still 6 in the stiff directions. */
export const RADAU_STAGES = 6;
const REFINEMENTS = 8;
/** The allowed difference between a step and its two halves: in any unknown, and as a share of a population. */
const [TOLERANCE, RELATIVE_TOLERANCE] = [1e-11, 1e-8];
const NEGLIGIBLE = 1e-33;
const ROUNDING = 1e3 * Number.EPSILON;
/** A smaller share of the allowed error hardly shortens the next step. */
const NOTICED = 0.01;

function legendre(degree: number, x: number): number {
  let [before, value] = [0, 1];
  for (let n = 1; n <= degree; n++) [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
  return value;
}

/** The nodes c of Radau IIA, which are the roots of P_s − P_(s−1) on (0, 1], and a_ij = ∫ ℓ_j from 0 to c_i. */
const tableau = lazy(() => {
  const s = RADAU_STAGES;
  const isPositive = (c: number): boolean => legendre(s, 2 * c - 1) > legendre(s - 1, 2 * c - 1);
  const cells = range(99).filter((k) => isPositive(k / 100) !== isPositive((k + 1) / 100));
  const nodes = cells.map((cell) => {
    let root = cell / 100;
    for (let width = 0.005; width > 1e-18; width /= 2) if (isPositive(root + width) === isPositive(root)) root += width;
    return root;
  });
  nodes.push(1);
  const weights = nodes.map((c) => c / (s * legendre(s - 1, 2 * c - 1)) ** 2);
  const lagrange = (j: number, x: number): number =>
    nodes.reduce((value, c, m) => (m === j ? value : (value * (x - c)) / (nodes[j] - c)), 1);
  const integral = (j: number, end: number): number =>
    end * nodes.reduce((sum, c, k) => sum + weights[k] * lagrange(j, end * c), 0);
  return { nodes, a: nodes.map((end) => nodes.map((_, j) => integral(j, end))) };
});

/** A step so long that rounding makes its equations singular has none. */
function solverOf(matrix: Float64Array, size: number): ReturnType<typeof luSolver> | undefined {
  try {
    return luSolver(matrix, size);
  } catch (error) {
    if (error instanceof NoAnswerError) return undefined;
    throw error;
  }
}

function valueAt(polynomial: ArrayLike<number>, x: number): number {
  let value = 0;
  for (let i = polynomial.length - 1; i >= 0; i--) value = value * x + polynomial[i];
  return value;
}

/**
 * An implicit step over the fractions `from` to `to` of `step`: Y_i = x + h·Σ_j a_ij·A(t_j)·Y_j. Decay of any speed
 * is stable. The solution is refined on accurate residuals, and there is none if that does not converge.
 */
function radauStep(
  parts: readonly Modulated[],
  state: Float64Array,
  step: number,
  [from, to]: readonly [number, number],
): Float64Array | undefined {
  const { nodes, a } = tableau();
  const size = state.length;
  const strengths = parts.map(({ polynomial }) =>
    nodes.map((c) => step * (to - from) * valueAt(polynomial, from + c * (to - from))),
  );
  const unknowns = RADAU_STAGES * size;
  const matrix = new Float64Array(unknowns ** 2);
  parts.forEach(({ map }, k) => {
    for (const { row, column, value } of map.entries ?? []) {
      for (let i = 0; i < RADAU_STAGES; i++) {
        const start = (i * size + row) * unknowns + column;
        for (let j = 0; j < RADAU_STAGES; j++) matrix[start + j * size] -= a[i][j] * strengths[k][j] * value;
      }
    }
  });
  for (let k = 0; k < matrix.length; k += unknowns + 1) matrix[k] += 1;
  const solve = solverOf(matrix, unknowns);
  if (!solve) return undefined;

  const stageOf = (all: Float64Array, i: number): Float64Array => all.subarray(i * size, (i + 1) * size);
  const stages = new Float64Array(unknowns).map((_, k) => state[k % size]);
  for (let round = 0; round < REFINEMENTS; round++) {
    const residual = stages.map((value, k) => state[k % size] - value);
    for (let j = 0; j < RADAU_STAGES; j++) {
      parts.forEach(({ map }, k) => {
        const change = applyCarefully(map, stageOf(stages, j));
        for (let i = 0; i < RADAU_STAGES; i++) accumulate(stageOf(residual, i), a[i][j] * strengths[k][j], change);
      });
    }
    const correction = solve(residual);
    accumulate(stages, 1, correction);
    if (round > 0 && largest(correction) <= 1e-13 * largest(state)) return stageOf(stages, RADAU_STAGES - 1).slice();
  }
  return undefined;
}

/** A step in two halves, and how far it is from the whole step, in units of what is allowed. The series can take `shortStep`. */
export function checkedRadauStep(
  parts: readonly Modulated[],
  state: Float64Array,
  step: number,
  { populations, shortStep }: { readonly populations: number; readonly shortStep: number },
): { next?: Float64Array; error: number } {
  const [whole, half] = [radauStep(parts, state, step, [0, 1]), radauStep(parts, state, step, [0, 0.5])];
  const next = half && radauStep(parts, half, step, [0.5, 1]);
  if (!whole || !next) return { error: Infinity };
  const error = distance(whole, next) / TOLERANCE;
  const allowed = next.slice(0, populations).map((value) => RELATIVE_TOLERANCE * Math.abs(value) + NEGLIGIBLE);
  const relativeError = (): number => largest(allowed.map((room, k) => (whole[k] - next[k]) / room));
  // A population that is small because flows cancel, as beside a dark state, is no better than their rounding.
  // That reaches it within the fastest times, or gathers over the step.
  const rounding = state.map((value, k) => value * ROUNDING * scatter(k));
  const frozen = parts.map(({ map, polynomial }) => ({ map, polynomial: [polynomial[0]] }));
  for (const spread of [
    () => taylorStep(frozen, rounding, shortStep),
    () => radauStep(parts, rounding, step, [0, 1]),
  ]) {
    const noise = error <= 1 && relativeError() > NOTICED ? spread() : undefined;
    if (noise) allowed.forEach((_, k) => (allowed[k] += Math.abs(noise[k])));
  }
  return { next, error: Math.max(error, relativeError()) };
}
