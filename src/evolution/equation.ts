import type { Precise } from '../numeric/precise.js';

export type AddEntry = (row: number, column: number, value: number) => void;

/** A real linear map. Split a complex unknown into its two parts. */
export interface LinearMap {
  /** Gives a new vector. */
  apply(vector: Float64Array): Float64Array;
  /** What `apply` takes, in multiplications with stored entries. Where that is fewer than them, steps use `apply`. */
  readonly cost?: number;
  /** Lists the entries, perhaps each in several parts. Leave it out where they are too many to store. */
  entries?(add: AddEntry): void;
}

/** A map with more digits. Its unknowns may be those of another basis, which a vector enters and leaves. */
export interface PreciseMap {
  readonly rows: readonly (readonly Precise[])[];
  enter(vector: Float64Array): Float64Array;
  leave(vector: Float64Array): Float64Array;
}

/** A real function of time. `signalOf` makes one from a formula. */
export interface Signal {
  /** The times at which it is known to jump. No step crosses one. */
  readonly edges: readonly number[];
  at(time: number): number;
  /**
   * Bounds the function, continued from between two edges to the complex times within `reach` of `time`.
   * The radius is infinite where it may not be analytic there.
   */
  around(time: number, reach: number): { readonly centre: number; readonly radius: number };
  /** By how much it may jump at an edge, even for a pulse too short to hold a double. */
  jumpAt(edge: number): number;
}

/** dx/dt = (constant + Σ signal(t)·map)·x, for a vector x of order one. */
export interface LinearEquation {
  readonly size: number;
  /** The first so many unknowns add up to a trace that every map conserves. It is 0 if there is none. */
  readonly populations: number;
  readonly constant: LinearMap;
  readonly driven: readonly { readonly map: LinearMap; readonly signal: Signal }[];
  /** The null vector of `constant` with trace 1, if it is unique. Only large equations are asked for it. */
  stationary?(): Float64Array | undefined;
  /** The same, where it is unique only through rates that the maps have lost to rounding. */
  hiddenLimit?(): Float64Array | undefined;
  /** `constant` with so many digits. Only small equations are asked for it. */
  precise?(digits: number): PreciseMap | undefined;
}
