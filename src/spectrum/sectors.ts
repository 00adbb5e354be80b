import type { Sectors } from '../algebra/matrices.js';
import { groupBy, range } from '../base/collections.js';

type Links = readonly { readonly row: number; readonly column: number }[];

/**
 * Groups the states by every additive charge that H conserves and that each jump changes by a fixed amount: particle
 * number, spin projection, excitations. A unique stationary state has no coherence between sectors, and a second
 * stationary state always shows inside them. That fails for a charge that is only a parity, so the one parity
 * used is `parities`, which physics forbids to superpose.
 */
export function findSectors(
  size: number,
  hamiltonian: Links,
  allJumps: readonly Links[],
  parities?: readonly number[],
): Sectors {
  // Jumps between the same states change every charge alike, and the work grows as the cube of their number.
  const pattern = (links: Links): string => links.map(({ row, column }) => row * size + column).join();
  const jumps = [...groupBy(allJumps, pattern).values()].map(([first]) => first);
  const neighbours = range(size).map((): { to: number; jump: number; sign: number }[] => []);
  [hamiltonian, ...jumps].forEach((links, jump) => {
    for (const { row, column } of links) {
      neighbours[column].push({ to: row, jump, sign: 1 });
      neighbours[row].push({ to: column, jump, sign: -1 });
    }
  });

  // Each jump starts with a charge of its own. A loop of the graph that does not close removes one charge.
  const steps = range(jumps.length + 1).map((jump) => jumps.map((_, charge) => Number(charge === jump - 1)));
  const charges: number[][] = [];
  const origin: number[] = [];
  const remove = (mismatch: number[], charge: number): void => {
    const vectors = [...steps, ...charges.filter(Boolean)];
    // The charges that the loop leaves alone stay as they are.
    mismatch.forEach((excess, other) => {
      if (excess === 0 || other === charge) return;
      for (const vector of vectors) vector[other] = vector[other] * mismatch[charge] - vector[charge] * excess;
      const common = steps.reduce((divisor, step) => gcd(divisor, Math.abs(step[other])), 0) || 1;
      for (const vector of vectors) vector[other] /= common;
    });
    for (const vector of vectors) vector.splice(charge, 1);
  };
  for (let start = 0; start < size; start++) {
    if (charges[start]) continue;
    charges[start] = steps[0].map(() => 0);
    const queue = [start];
    for (const state of queue) {
      origin[state] = start;
      for (const { to, jump, sign } of neighbours[state]) {
        const expected = charges[state].map((charge, k) => charge + sign * steps[jump][k]);
        if (!charges[to]) {
          charges[to] = expected;
          queue.push(to);
        }
        const broken = expected.findIndex((charge, k) => charge !== charges[to][k]);
        if (broken >= 0)
          remove(
            expected.map((charge, k) => charge - charges[to][k]),
            broken,
          );
      }
    }
  }

  const flips = (links: Links): Set<number> =>
    new Set(links.map(({ row, column }) => (parities ? parities[row] ^ parities[column] : 0)));
  const hasParity = !flips(hamiltonian).has(1) && jumps.every((links) => flips(links).size <= 1);
  const keyOf = (state: number): string => `${origin[state]} ${charges[state]} ${hasParity && parities?.[state]}`;
  return [...groupBy(range(size), keyOf).values()];
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
