import { coherentChange, sumOperators, type Matrices, type OperatorRing } from '../algebra/matrices.js';
import { cached } from '../base/collections.js';

/** An element of a map on density matrices: it adds value·ρ_cd to dρ_ab/dt. */
export interface Element<S> {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  readonly value: S;
}

/** ρ ↦ left·ρ·right. `count` is what the jump adds to its bath's current. */
export interface Sandwich<S, M> {
  readonly left: M;
  readonly right: M;
  readonly count: S;
}

/** A jump of which only some elements are kept, as in the secular approximation. */
export interface Selection<S> {
  readonly elements: readonly Element<S>[];
  readonly count: S;
}

export type Jump<S, M> = Sandwich<S, M> | Selection<S>;

/** Dρ = Σ jump(ρ) + drift·ρ + ρ·drift†. Every kinetics has this form; its tensor is K = −D. */
export interface Dissipator<S, M, J = Jump<S, M>> {
  readonly jumps: readonly J[];
  readonly drift: M;
}

/** dρ/dt = −i[H, ρ] + Dρ */
export interface Generator<S, M> extends Dissipator<S, M> {
  readonly hamiltonian: M;
}

/** The same generator in another arithmetic. */
export function mapGenerator<S, M, T, N>(
  { hamiltonian, drift, jumps }: Generator<S, M>,
  scalar: (value: S) => T,
  operator: (value: M) => N,
): Generator<T, N> {
  return {
    hamiltonian: operator(hamiltonian),
    drift: operator(drift),
    jumps: jumps.map((jump) => {
      const count = scalar(jump.count);
      if ('left' in jump) return { left: operator(jump.left), right: operator(jump.right), count };
      return { elements: jump.elements.map((element) => ({ ...element, value: scalar(element.value) })), count };
    }),
  };
}

export function joinDissipators<S, M, J>(
  ring: OperatorRing<S, M>,
  parts: readonly Dissipator<S, M, J>[],
): Dissipator<S, M, J> {
  const drifts = parts.map((part) => part.drift);
  return { jumps: parts.flatMap((part) => part.jumps), drift: sumOperators(ring, drifts) };
}

export function applyJump<S, M>(matrices: Matrices<S, M>, jump: Jump<S, M>, state: M): M {
  if ('left' in jump) return matrices.mul(matrices.mul(jump.left, state), jump.right);
  const { size, scalars } = matrices;
  const values = new Map(matrices.entries(state).map(({ row, column, value }) => [row * size + column, value]));
  return matrices.fromEntries(
    jump.elements.map(({ a, b, c, d, value }) => ({
      row: a,
      column: b,
      value: scalars.mul(value, values.get(c * size + d) ?? scalars.zero),
    })),
  );
}

export function applyDissipator<S, M>(matrices: Matrices<S, M>, { jumps, drift }: Dissipator<S, M>, state: M): M {
  return sumOperators(matrices, [
    ...jumps.map((jump) => applyJump(matrices, jump, state)),
    matrices.mul(drift, state),
    matrices.mul(state, matrices.adjoint(drift)),
  ]);
}

export function applyGenerator<S, M>(matrices: Matrices<S, M>, generator: Generator<S, M>, state: M): M {
  return matrices.add(
    coherentChange(matrices, generator.hamiltonian, state),
    applyDissipator(matrices, generator, state),
  );
}

/**
 * Visits the elements of a dissipator or generator that act on ρ_cd, for c and d in the same one of `groups`.
 * An element may be visited in several parts, which add up.
 */
export function visitElements<S, M>(
  matrices: Matrices<S, M>,
  map: Dissipator<S, M> & { readonly hamiltonian?: M },
  groups: readonly (readonly number[])[],
  visit: (a: number, b: number, c: number, d: number, value: S) => void,
): void {
  const { scalars } = matrices;
  const groupOf = new Map(groups.flatMap((states) => states.map((state) => [state, states] as const)));
  for (const jump of map.jumps) {
    if ('elements' in jump) {
      for (const { a, b, c, d, value } of jump.elements)
        if (groupOf.get(c) === groupOf.get(d)) visit(a, b, c, d, value);
      continue;
    }
    const rightByGroup = new Map<unknown, { row: number; column: number; value: S }[]>();
    for (const entry of matrices.entries(jump.right))
      cached(rightByGroup, groupOf.get(entry.row), () => []).push(entry);
    for (const { row: a, column: c, value } of matrices.entries(jump.left)) {
      for (const right of rightByGroup.get(groupOf.get(c)) ?? []) {
        visit(a, right.column, c, right.row, scalars.mul(value, right.value));
      }
    }
  }
  const coherent = matrices.scale(scalars.neg(scalars.i), map.hamiltonian ?? matrices.zero);
  // Apart, so that E_a − E_b is formed before a small shift of the levels is added to it.
  for (const drift of [coherent, map.drift]) {
    for (const { row: a, column: c, value } of matrices.entries(drift)) {
      const conjugate = scalars.conj(value);
      for (const spectator of groupOf.get(c) ?? []) {
        visit(a, spectator, c, spectator, value);
        visit(spectator, a, spectator, c, conjugate);
      }
    }
  }
}
