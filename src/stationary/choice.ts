import type { Sectors } from '../algebra/matrices.js';
import type { Complex } from '../algebra/scalars.js';
import { lazy } from '../base/collections.js';
import { InputError, NoAnswerError } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import type { Generator } from '../kinetics/generator.js';
import type { Blocks } from '../numeric/blocks.js';
import { TOLERATED_LOSS } from './elimination.js';
import { countUnknowns, eliminateDoubles, solveByElimination, type Solved } from './floating.js';
import { solveIteratively, StalledError, type Iterated } from './iterative.js';
import { isDiagonal, solveInEigenbasis } from './rotated.js';
import { NotUniqueError, type StationaryProblem } from './solver.js';

const SOLVERS = ['auto', 'dense', 'iterative'] as const;

export interface SolverOptions {
  /** How stationary numbers are found. `auto`, the default, picks by the size of the model. */
  readonly solver?: (typeof SOLVERS)[number];
  /** The most iterations for one solve of the iterative solver. Past it there is no answer. */
  readonly maxIterations?: number;
}

/** Up to here the elimination is the faster one. */
export const SMALL_UNKNOWNS = 150;
/** The elimination takes 400 MB and about half a minute here. */
const DENSE_LIMIT = 5000;
/** The iterative solver takes about 4 GB here. */
const UNKNOWN_LIMIT = 4_000_000;
const DEFAULT_ITERATIONS = 2000;

const SMALLER = 'use fewer modes or Fock states, or "max_particles"';

export function checkSolverOptions({ solver = 'auto', maxIterations = 1 }: SolverOptions): void {
  if (!SOLVERS.includes(solver))
    throw new InputError(`unknown solver "${solver}". ${suggest(String(solver), SOLVERS)}`);
  if (!Number.isInteger(maxIterations) || maxIterations < 1)
    throw new InputError(`the most iterations must be a whole number above 0, but is ${maxIterations}`);
}

function overLimit(unknowns: number, limit: number, rest: string): NoAnswerError {
  const [count, most] = [unknowns, limit].map((number) => number.toLocaleString('en'));
  return new NoAnswerError('over-budget', `the density matrix has ${count} unknowns, past the limit of ${most}${rest}`);
}

/** Refuses a model for which no solver has the memory, before any work on it. */
export function checkUnknowns(unknowns: number): void {
  if (unknowns > UNKNOWN_LIMIT) throw overLimit(unknowns, UNKNOWN_LIMIT, `: ${SMALLER}`);
}

export function checkDense(unknowns: number): void {
  if (unknowns > DENSE_LIMIT) throw overLimit(unknowns, DENSE_LIMIT, ' of the dense solver: use --solver auto');
}

/** The stationary state in doubles, by the solver that suits it. Only the iterative one gives `iterations`. */
export function solveInDoubles(
  problem: StationaryProblem<Complex, Blocks>,
  sectors: Sectors,
  { solver = 'auto', maxIterations }: SolverOptions,
): Solved<Blocks> & Partial<Iterated> {
  const { groups, matrices } = problem;
  const unknowns = countUnknowns(groups);
  const hasCoherences = unknowns > matrices.size;
  const dense = lazy(() => {
    checkDense(unknowns);
    return solveByElimination(problem, eliminateDoubles);
  });
  const joinsSectors = groups.length < sectors.length;
  if (solver === 'dense' || joinsSectors || (solver === 'auto' && unknowns <= SMALL_UNKNOWNS)) return dense();

  const mayFallBack = solver === 'auto' && maxIterations === undefined && unknowns <= DENSE_LIMIT;
  // Where the elimination can take over, the iteration gets about as long as that would need.
  const maxSteps = maxIterations ?? (mayFallBack ? Math.min(DEFAULT_ITERATIONS, unknowns) : DEFAULT_ITERATIONS);
  function orDense<T>(iterate: () => T, eliminate: () => T): T {
    try {
      return iterate();
    } catch (error) {
      if (mayFallBack && (error instanceof StalledError || error instanceof NotUniqueError)) return eliminate();
      if (!(error instanceof StalledError)) throw error;
      const advice = `Raise --max-iterations, or ${unknowns <= DENSE_LIMIT ? 'use --solver dense' : SMALLER}`;
      throw new NoAnswerError(error.reason, `${error.message}. ${advice}`);
    }
  }
  return orDense(() => {
    const solved = iterateInBestBasis(problem, sectors, mayFallBack, (generator) =>
      solveIteratively(sectors, hasCoherences, generator, maxSteps),
    );
    if (mayFallBack && (solved.losses.lostDigits > TOLERATED_LOSS || solved.uncertainty > 0)) return dense();
    const respond = (source: Blocks): Blocks =>
      orDense(
        () => solved.respond(source),
        () => dense().respond(source),
      );
    return { ...solved, respond };
  }, dense);
}

/** Tries the eigenbasis of H and then, unless that gave every population or `once` is set, the problem's own. */
function iterateInBestBasis(
  problem: StationaryProblem<Complex, Blocks>,
  sectors: Sectors,
  once: boolean,
  iterate: (generator: Generator<Complex, Blocks>) => Iterated,
): Iterated {
  if (isDiagonal(problem.generator.hamiltonian)) return iterate(problem.generator);
  let rotated: Iterated | undefined;
  try {
    rotated = solveInEigenbasis(
      problem,
      sectors.map(({ length }) => length),
      iterate,
    );
    if (once || rotated.uncertainty === 0) return rotated;
  } catch (error) {
    if (once || !(error instanceof StalledError)) throw error;
  }
  try {
    const own = iterate(problem.generator);
    return rotated && rotated.uncertainty < own.uncertainty ? rotated : own;
  } catch (error) {
    if (rotated && error instanceof StalledError) return rotated;
    throw error;
  }
}
