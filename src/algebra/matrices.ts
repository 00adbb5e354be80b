import { rounds } from './components.js';
import type { Scalars } from './scalars.js';

export interface Entry<S> {
  readonly row: number;
  readonly column: number;
  readonly value: S;
}

/** Whole operators in one arithmetic: all that a kinetic equation needs of them. Operators are never changed. */
export interface OperatorRing<S, M> {
  readonly scalars: Scalars<S>;
  readonly zero: M;
  add(a: M, b: M): M;
  mul(a: M, b: M): M;
  scale(factor: S, a: M): M;
  adjoint(a: M): M;
}

/** Operators on a finite list of states. */
export interface Matrices<S, M> extends OperatorRing<S, M> {
  readonly size: number;
  trace(a: M): S;
  /** The entries that are not zero. */
  entries(a: M): Entry<S>[];
  /** Entries at the same position add up. */
  fromEntries(entries: Iterable<Entry<S>>): M;
  /** `mapEntries` without a list of the entries, which a large model has no room for. */
  map?(a: M, change: EntryMap<S>): M;
}

export type EntryMap<S> = (value: S, row: number, column: number) => S;

/** The operator with each entry that is not zero changed. */
export function mapEntries<S, M>(matrices: Matrices<S, M>, a: M, change: EntryMap<S>): M {
  if (matrices.map) return matrices.map(a, change);
  return matrices.fromEntries(
    matrices.entries(a).map(({ row, column, value }) => ({ row, column, value: change(value, row, column) })),
  );
}

/** A partition of the states. The Hamiltonian keeps each sector, and a jump takes a sector into just one other. */
export type Sectors = readonly (readonly number[])[];

export function diagonal<S, M>(matrices: Matrices<S, M>, values: readonly S[]): M {
  return matrices.fromEntries(values.map((value, row) => ({ row, column: row, value })));
}

/** What adds up to the trace. With rounding that is the diagonal, since its sum would hide how many digits it lost. */
export function traceTerms<S, M>(matrices: Matrices<S, M>, a: M): S[] {
  if (!rounds(matrices.scalars)) return [matrices.trace(a)];
  return matrices.entries(a).flatMap(({ row, column, value }) => (row === column ? [value] : []));
}

export function subtract<S, M>(ring: OperatorRing<S, M>, a: M, b: M): M {
  return ring.add(a, ring.scale(ring.scalars.neg(ring.scalars.one), b));
}

export function sumOperators<S, M>(ring: OperatorRing<S, M>, terms: readonly M[]): M {
  return terms.reduce((result, term) => ring.add(result, term), ring.zero);
}

/** −i[H, ρ] */
export function coherentChange<S, M>(ring: OperatorRing<S, M>, hamiltonian: M, state: M): M {
  return ring.scale(ring.scalars.i, subtract(ring, ring.mul(state, hamiltonian), ring.mul(hamiltonian, state)));
}
