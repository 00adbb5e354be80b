import { total } from '../algebra/functions.js';
import type { Matrices, Sectors } from '../algebra/matrices.js';
import type { Scalars } from '../algebra/scalars.js';
import { scaleSum, sizeOf, type Scale } from '../algebra/scale.js';
import type { Diagonaliser } from '../spectrum/eigensystem.js';
import { eliminateRows, type Factorisation, type Row } from '../stationary/factorise.js';
import type { Stationary, StationaryProblem } from '../stationary/solver.js';

/** All that the physics needs of a number system, with scalars S and operators M. */
export interface Arithmetic<S, M> {
  readonly scalars: Scalars<S>;
  matrices(sectors: Sectors): Matrices<S, M>;
  readonly diagonalise: Diagonaliser<S>;
  /** `sectors` are those of the problem's matrices. Throws `NotUniqueError` where the state is not unique. */
  stationary(problem: StationaryProblem<S, M>, sectors: Sectors): Stationary<M>;
  /** The value of a sum whose terms were of size `scale`, or 0 if they cancel. */
  settle(value: S, scale: () => Scale): S;
  /** Tells the user of something that the result does not show. */
  warn(message: string): void;
  /** Hears of a result that was made from numbers of size `scale`: it may have lost digits, and a difference has. */
  notice?(value: S, scale: () => Scale, isDifference?: boolean): void;
  /** Hears of a result that an error in the state reaches multiplied by about `gain`. */
  noteGain?(value: S, gain: () => number): void;
  /** Refuses a stationary state that `stationary` would refuse for its size, before the work that leads up to it. */
  admit?(unknowns: number): void;
  /** How many derivatives it carries along. */
  readonly derivatives?: number;
  /** In place of the plain `netSum`. */
  netSum?(terms: readonly S[]): S;
  /** In place of the plain `factorise`. */
  factorise?(rows: readonly Row<S>[]): Factorisation<S>;
  /** A short stand-in for a long value, where the arithmetic has those. */
  abbreviate?(value: S): S;
  /** Whether a value that `settle` has kept may still be 0, for want of a proof. */
  mayVanish?(value: S): boolean;
}

/** A sum that is exactly 0 where its terms cancel. */
export function netSum<S>(
  arithmetic: Pick<Arithmetic<S, unknown>, 'scalars' | 'settle' | 'netSum'>,
  terms: readonly S[],
): S {
  const { scalars } = arithmetic;
  const scale = (): Scale => terms.reduce<Scale>((sum, term) => scaleSum(sum, sizeOf(scalars, term)), 0);
  return arithmetic.netSum?.(terms) ?? arithmetic.settle(total(scalars, terms), scale);
}

/** Any square matrix of scalars, ready to solve with. */
export function factorise<S, M>(arithmetic: Arithmetic<S, M>, rows: readonly Row<S>[]): Factorisation<S> {
  return arithmetic.factorise?.(rows) ?? eliminateRows(arithmetic, rows);
}
