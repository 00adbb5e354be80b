import type { Entry, Matrices } from '../algebra/matrices.js';
import type { Complex, Scalars } from '../algebra/scalars.js';
import { scaleTimes, type Scale } from '../algebra/scale.js';
import { sparseMatrices, type Sparse } from '../algebra/sparse.js';
import { blockMatrices, type Blocks } from '../numeric/blocks.js';
import { doubles, ROUNDING } from '../numeric/doubles.js';
import { jacobiEigen } from '../numeric/jacobi.js';
import { preciseScalars, type Precise } from '../numeric/precise.js';
import { blockScale, byComponents, type Diagonaliser } from '../spectrum/eigensystem.js';
import { diagonaliseDoubles, withStandardLevels } from '../spectrum/floating.js';
import { checkDense, checkUnknowns, SMALL_UNKNOWNS, solveInDoubles, type SolverOptions } from '../stationary/choice.js';
import { TOLERATED_LOSS } from '../stationary/elimination.js';
import { countUnknowns, eliminateScalars, solveByElimination, type Losses } from '../stationary/floating.js';
import { residualOf } from '../stationary/residual.js';
import { netSum, type Arithmetic } from './arithmetic.js';

/** Near the end of the range of doubles, a product of two rates may already have underflowed. */
const SMALLEST_SAFE_PIVOT = -150;
/** A value that is negligible beside this many times its scale has lost more than the tolerated digits. */
export const FAINT = 10 ** -TOLERATED_LOSS / ROUNDING;

/** How a stationary state was found in doubles. */
export interface SolverReport {
  readonly name: 'dense' | 'iterative';
  /** The real numbers in the density matrix that no symmetry sets to 0. */
  readonly unknowns: number;
  readonly iterations?: number;
  /** The largest element of dρ/dt, over that of ρ times the largest energy or rate. */
  readonly residual: number;
}

/** What a run in doubles noticed about its own accuracy. */
export class Doubts {
  /** It stays 0 where no density matrix is needed, as for an energy or a transmission. */
  unknowns = 0;
  /** The elements of all blocks that were diagonalised. They measure the work where there are no unknowns. */
  diagonalised = 0;
  /** The most digits that the state as a whole lost. */
  lostDigits = 0;
  /** log₁₀ of the largest error in a population that cancelled. */
  populationError = -Infinity;
  /** Some small intermediate or result kept fewer than ten digits. */
  inexact = false;
  /** Something that was all rounding was set to 0. It may have been a true value below 1e-13 of its terms. */
  flushed = false;
  /** For the first stationary state. It is missing for a small model, unless a solver was named. */
  report?: () => SolverReport = undefined;
}

export function needsMoreDigits({ lostDigits, smallestPivot }: Losses): boolean {
  return lostDigits > TOLERATED_LOSS || smallestPivot < SMALLEST_SAFE_PIVOT;
}

/** The parts of an arithmetic of doubles, plain or recorded, that notice lost digits before the stationary state. */
export function doubtingParts<S>(
  scalars: Scalars<S>,
  diagonaliseBlock: Diagonaliser<S>,
  doubts: Doubts,
): Pick<Arithmetic<S, unknown>, 'diagonalise' | 'settle'> {
  const isFaint = (value: S, scale: Scale): boolean => scalars.negligible(value, scaleTimes(scale, FAINT));
  const diagonalise = withStandardLevels(scalars, diagonaliseBlock);
  return {
    diagonalise: byComponents(scalars, (block) => {
      const scale = blockScale(scalars, block);
      doubts.diagonalised += block.length ** 2;
      doubts.inexact ||= block.some((row, j) =>
        row.some((entry, k) => j !== k && !scalars.isZero(entry) && isFaint(entry, scale)),
      );
      return diagonalise(block);
    }),
    settle(value, terms) {
      const scale = terms();
      if (!isFaint(value, scale)) return value;
      if (!scalars.negligible(value, scale)) {
        doubts.inexact = true;
        return value;
      }
      // Whether rounding leaves exactly 0 is chance, which a recording must not depend on.
      doubts.flushed ||= scalars.recorder !== undefined || !scalars.isZero(value);
      return scalars.zero;
    },
  };
}

export function doubleArithmetic(
  warn: (message: string) => void,
  doubts = new Doubts(),
  options: SolverOptions = {},
): Arithmetic<Complex, Blocks> {
  return {
    scalars: doubles,
    warn,
    ...doubtingParts(doubles, diagonaliseDoubles, doubts),
    matrices(sectors) {
      doubts.unknowns = Math.max(doubts.unknowns, countUnknowns(sectors));
      checkUnknowns(doubts.unknowns);
      return blockMatrices(sectors);
    },
    netSum(terms) {
      const sum = netSum({ ...this, netSum: undefined }, terms);
      // Terms that cancel to the last bit may hide a true value as well.
      doubts.flushed ||= doubles.isZero(sum) && !terms.every(doubles.isZero);
      return sum;
    },
    admit: options.solver === 'dense' ? checkDense : undefined,
    stationary(problem, sectors) {
      const solved = solveInDoubles(problem, sectors, options);
      doubts.lostDigits = Math.max(doubts.lostDigits, solved.losses.lostDigits);
      doubts.inexact ||= needsMoreDigits(solved.losses);
      doubts.populationError = Math.max(doubts.populationError, solved.losses.populationError);
      doubts.flushed ||= solved.losses.lostInPopulations > TOLERATED_LOSS;
      const { iterations, uncertainty, state } = solved;
      doubts.flushed ||= mayHaveUnderflowed(problem.matrices, state, solved.losses.smallestPivot);
      if (uncertainty) warn(unresolved(uncertainty));
      const unknowns = countUnknowns(problem.groups);
      if (unknowns > SMALL_UNKNOWNS || (options.solver ?? 'auto') !== 'auto') {
        const method =
          iterations === undefined ? { name: 'dense' as const } : { name: 'iterative' as const, iterations };
        doubts.report ??= () => ({ ...method, unknowns, residual: residualOf(problem, state) });
      }
      return solved;
    },
  };
}

/** A population is an inflow over a pivot, so under a tiny pivot it underflows long before it is below 1e-308 itself. */
function mayHaveUnderflowed({ entries, size }: Matrices<Complex, Blocks>, state: Blocks, pivot: number): boolean {
  const smallestSure = 10 ** (-300 - pivot);
  const isSure = ({ row, column, value }: Entry<Complex>): boolean =>
    row === column && Math.abs(value.re) > smallestSure;
  return smallestSure > 1e-290 && entries(state).filter(isSure).length < size;
}

export function unresolved(uncertainty: number): string {
  const size = `1e${Math.ceil(Math.log10(uncertainty))}`;
  return `the smallest populations are known only to within ${size}: a value that rests on smaller ones has no sure digit`;
}

/**
 * `onLoss` hears how many digits each elimination lost: in the whole state, and in any one population.
 * @internal
 */
export function preciseArithmetic(
  digits: number,
  warn: (message: string) => void,
  onLoss?: (digits: number, inPopulations: number) => void,
): Arithmetic<Precise, Sparse<Precise>> {
  const scalars = preciseScalars(digits);
  return {
    scalars,
    warn,
    matrices: (sectors) => sparseMatrices(scalars, sectors.flat().length),
    diagonalise: byComponents(
      scalars,
      withStandardLevels(scalars, (block) => jacobiEigen(scalars, block)),
    ),
    settle: (value, scale) => (scalars.negligible(value, scale()) ? scalars.zero : value),
    stationary(problem) {
      const solved = solveByElimination(problem, (...matrix) => eliminateScalars(scalars, ...matrix));
      onLoss?.(solved.losses.lostDigits, solved.losses.lostInPopulations);
      return solved;
    },
  };
}
