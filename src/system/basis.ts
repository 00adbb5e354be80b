import { cancels, rounds } from '../algebra/components.js';
import { magnitude } from '../algebra/functions.js';
import { diagonal, mapEntries, type Entry, type Matrices } from '../algebra/matrices.js';
import type { Complex } from '../algebra/scalars.js';
import { largerScale, largestSize, observe, scaleTimes, type Scale } from '../algebra/scale.js';
import { sparseEntries, type Sparse } from '../algebra/sparse.js';
import { groupBy, lazy, range } from '../base/collections.js';
import type { StateFrame } from '../kinetics/frame.js';
import type { Space } from '../model/space.js';
import type { Eigenstate, Spectrum } from '../spectrum/spectrum.js';
import type { Arithmetic } from './arithmetic.js';

/** Gaps whose estimates are further apart than this, relative to the energies, are not equal. */
const NEAR = 1e-11;
/** A value within this many roundings of 0 has three digits at most. */
const NEAR_ROUNDING = 1e3;
const COINCIDENCE =
  "two transition energies coincide at the model's values but not in general, and the closed form takes them as " +
  'different: for the special case, tie the parameters with --set';

/** The basis in which a system's equations are written. */
export interface Basis<S, M> {
  readonly kind: 'eigen' | 'product';
  readonly hamiltonian: M;
  /** The indices of the states, in the order in which results list them. */
  readonly order: readonly number[];
  /** By index: the k of ψₖ, or the name of a level. */
  readonly labels: readonly string[];
  /** Step 3 of PERLind: an operator of the product basis, in this one. */
  represent(operator: Sparse<S>): M;
}

export interface Eigenbasis<S, M> extends Basis<S, M> {
  readonly frame: StateFrame<S, M>;
  /** E_a − E_b, which is exactly 0 in a degenerate level. */
  gap(a: number, b: number): S;
}

export function productBasis<S, M>(matrices: Matrices<S, M>, space: Space, hamiltonian: Sparse<S>): Basis<S, M> {
  const represent = (operator: Sparse<S>): M => matrices.fromEntries(sparseEntries(operator));
  const labels = space.states.map(({ level, occupations }) => (space.levels[level]?.name ?? '') + occupations.join(''));
  return { kind: 'product', hamiltonian: represent(hamiltonian), order: [...labels.keys()], labels, represent };
}

export function eigenbasis<S, M>(
  { scalars, settle, warn, derivatives }: Arithmetic<S, M>,
  matrices: Matrices<S, M>,
  { states, order }: Spectrum<S>,
  { hasMatter, particles }: Space,
): Eigenbasis<S, M> {
  const vectors = matrices.fromEntries(amplitudesOf(states));
  const covectors = matrices.adjoint(vectors);
  const labels: string[] = [];
  order.forEach((index, k) => (labels[index] = String(k)));
  const scaleOf = (a: number, b: number): Scale => largerScale(states[a].scale(), states[b].scale());
  const energies = states.map(({ energy }) => energy);
  const isFloating = rounds(scalars);
  const settled = (difference: S, a: number, b: number): S => settle(difference, () => scaleOf(a, b));
  function gap(a: number, b: number): S {
    const difference = scalars.sub(states[a].energy, states[b].energy);
    // The energy to add a particle is measured from a lead's μ, so it matters little if it lost digits near 0.
    const isAddition = isFloating && hasMatter && particles[a] !== particles[b];
    if (isAddition && !scalars.negligible(difference, scaleTimes(scaleOf(a, b), NEAR_ROUNDING))) return difference;
    const rest = settled(difference, a, b);
    // A level that a symmetry keeps degenerate does not split, although rounding gives its states different slopes.
    const isKept = derivatives && scalars.negligible(rest, 0) && cancels(scalars, rest, energies);
    return isKept ? scalars.zero : rest;
  }

  function represent(operator: Sparse<S>): M {
    const entries = sparseEntries(operator);
    const rotated = matrices.mul(matrices.mul(covectors, matrices.fromEntries(entries)), vectors);
    // An element that a symmetry forbids comes out as rounding, and would open a way out of a dark state.
    const supports = (row: number, column: number): number =>
      states[row].support[0] * states.length + states[column].support[0];
    const scales = lazy(() => {
      const parts = [...groupBy(entries, ({ row, column }) => supports(row, column))];
      return new Map(
        parts.map(([key, part]) => [
          key,
          largestSize(
            scalars,
            part.map(({ value }) => value),
          ),
        ]),
      );
    });
    // One function for all elements, of which a large model has millions.
    let between = 0;
    const scale = (): Scale => scales().get(between) as Scale;
    return mapEntries(matrices, rotated, (value, row, column) => {
      between = supports(row, column);
      const element = settle(value, scale);
      return derivatives && isFloating && staysZero(element, entries, row, column) ? scalars.zero : element;
    });
  }

  /** Numbers up to 1 whose slopes set the rounding in those of a state, which a symmetry may keep still. */
  function peers(index: number): S[] {
    const { support, amplitudes, scale } = states[index];
    const unit = scalars.number(+scale() || 1);
    const block = states.filter((state) => state.support[0] === support[0]);
    return [...amplitudes, ...block.map(({ energy }) => scalars.div(energy, unit))];
  }

  /** Whether an element within a level is 0 in its derivatives too, but for rounding. A weight may diverge there. */
  function staysZero(element: S, operator: readonly Entry<S>[], a: number, b: number): boolean {
    if (scalars.isZero(element) || !scalars.negligible(element, 0) || !scalars.isZero(gap(a, b))) return false;
    const values = operator.map(({ value }) => value);
    const largest = values.reduce((x, y) => (magnitude(scalars, y) > magnitude(scalars, x) ? y : x));
    const terms = [...values, ...[a, b].flatMap(peers).map((peer) => scalars.mul(largest, peer))];
    return cancels(scalars, element, terms);
  }

  const weigh = (operator: M, weight: (energy: S) => S): M =>
    mapEntries(matrices, operator, (value, row, column) => scalars.mul(value, weight(gap(row, column))));
  const hamiltonian = diagonal(matrices, energies);

  function byGap(entries: readonly Entry<S>[]): Entry<S>[][] {
    // Estimates only narrow the search. The arithmetic decides.
    return observe(scalars, energies, (estimates) => nearTransitions(entries, estimates)).flatMap((indices) => {
      const classes: Entry<S>[][] = [];
      for (const next of indices.map((index) => entries[index])) {
        const same = classes.find(([{ row, column }]) => {
          const scale = (): Scale => largerScale(scaleOf(row, column), scaleOf(next.row, next.column));
          return scalars.negligible(settle(scalars.sub(gap(next.row, next.column), gap(row, column)), scale), 0);
        });
        if (same) same.push(next);
        else if (classes.push([next]) > 1 && !rounds(scalars)) warn(COINCIDENCE);
      }
      return classes;
    });
  }

  return { kind: 'eigen', hamiltonian, order, labels, represent, gap, frame: { ...matrices, weigh, gap, byGap } };
}

/** The matrix whose columns are the eigenstates. */
function* amplitudesOf<S>(states: readonly Eigenstate<S>[]): Iterable<Entry<S>> {
  for (const [column, { support, amplitudes }] of states.entries()) {
    for (let k = 0; k < support.length; k++) yield { row: support[k], column, value: amplitudes[k] };
  }
}

/** The indices of the entries, in sets whose gaps may be equal. Their order does not depend on the energies. */
function nearTransitions(entries: readonly Entry<unknown>[], energies: readonly Complex[]): number[][] {
  const gaps = entries.map(({ row, column }) => energies[row].re - energies[column].re);
  const tolerance = NEAR * energies.reduce((largest, { re }) => Math.max(largest, Math.abs(re)), 0);
  const sorted = range(gaps.length).sort((j, k) => gaps[j] - gaps[k]);
  const setOf: number[] = gaps.map(() => 0);
  for (let k = 1; k < sorted.length; k++)
    setOf[sorted[k]] = setOf[sorted[k - 1]] + Number(gaps[sorted[k]] - gaps[sorted[k - 1]] > tolerance);
  return [...groupBy(range(gaps.length), (index) => setOf[index]).values()];
}
