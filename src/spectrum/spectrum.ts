import type { Entry } from '../algebra/matrices.js';
import type { Scalars } from '../algebra/scalars.js';
import { estimate, largerScale, type Scale } from '../algebra/scale.js';
import { sparseEntries, type Sparse } from '../algebra/sparse.js';
import { connectedComponents, lazy, range } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import { blockScale, withStandardPhase, type Diagonaliser } from './eigensystem.js';

/** A block is diagonalised as a full matrix, in time that grows as the cube of its size. */
const BLOCK_LIMIT = 2048;

export interface Eigenstate<S> {
  readonly energy: S;
  /** The states of the product basis that H joins with it. */
  readonly support: readonly number[];
  /** On `support`. */
  readonly amplitudes: readonly S[];
  /** The size of the numbers from which the energy was found. */
  scale(): Scale;
}

/**
 * Step 2 of PERLind. An eigenstate takes the index of one of the basis states in its support, so both bases share
 * their sectors. `order[k]` is the index of ψₖ: by particle number where H conserves it, then by energy.
 */
export interface Spectrum<S> {
  readonly states: readonly Eigenstate<S>[];
  readonly order: readonly number[];
}

/** The amplitudes in the product basis, as one column of a matrix. */
export function ketEntries<S>({ support, amplitudes }: Eigenstate<S>, column = 0): Entry<S>[] {
  return support.map((row, k) => ({ row, column, value: amplitudes[k] }));
}

export function findSpectrum<S>(
  scalars: Scalars<S>,
  diagonalise: Diagonaliser<S>,
  hamiltonian: Sparse<S>,
  particles: readonly number[],
): Spectrum<S> {
  const links = sparseEntries(hamiltonian).map(({ row, column }) => [row, column] as const);
  const states: Eigenstate<S>[] = [];
  for (const support of connectedComponents(particles.length, links)) {
    if (support.length > BLOCK_LIMIT) {
      const cause = `the Hamiltonian joins ${support.length} states, past the limit of ${BLOCK_LIMIT} for its eigenstates`;
      throw new NoAnswerError('over-budget', `${cause}: use fewer modes or Fock states, or "max_particles"`);
    }
    const block = support.map((row) => support.map((column) => hamiltonian.get(row)?.get(column) ?? scalars.zero));
    const { values, vectors } = diagonalise(block);
    const scale = lazy(() => blockScale(scalars, block));
    support.forEach((index, k) => {
      states[index] = { energy: values[k], support, amplitudes: withStandardPhase(scalars, vectors[k]), scale };
    });
  }

  const conserved = links.every(([row, column]) => particles[row] === particles[column]);
  const byParticles = (a: number, b: number): number => (conserved ? particles[a] - particles[b] : 0);
  const estimates = states.map(({ energy }) => estimate(scalars, energy));
  const order = range(states.length).sort((a, b) => byParticles(a, b) || estimates[a] - estimates[b]);
  const compare = (a: number, b: number): number => {
    const gap = scalars.sub(states[a].energy, states[b].energy);
    return scalars.negligible(gap, largerScale(states[a].scale(), states[b].scale())) ? a - b : scalars.sign(gap);
  };
  // Sorted by estimates first, so that exact arithmetic need only assume the order of neighbours.
  for (let next = 1; next < order.length; next++) {
    for (let k = next; k > 0 && (byParticles(order[k - 1], order[k]) || compare(order[k - 1], order[k])) > 0; k--) {
      [order[k - 1], order[k]] = [order[k], order[k - 1]];
    }
  }
  return { states, order };
}
