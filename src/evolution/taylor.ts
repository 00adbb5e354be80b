import type { StoredMap } from './stored-map.js';
import { accumulate, largest } from './vectors.js';

/** Step times norm. The series then peaks at about 60 times the state, which costs two digits of sixteen. */
export const TAYLOR_REACH = 6;
export const TAYLOR_TERMS = 40;
const TERM_LIMIT = 90;
const PEAK_LIMIT = 1e3;
const [LAST_TERM, LAST_OWN_TERM] = [1e-17, 1e-14];

/** A map times a polynomial in the fraction of the step that has passed, lowest power first. */
export interface Modulated {
  readonly map: StoredMap;
  readonly polynomial: ArrayLike<number>;
}

/**
 * One step by the power series of the solution: (j + 1)·x_(j+1) = h·Σ_maps A·Σ_i c_i·x_(j−i).
 * It needs only the action of each map, once per term. It gives nothing if the step is too long.
 */
export function taylorStep(parts: readonly Modulated[], state: Float64Array, step: number): Float64Array | undefined {
  const scale = largest(state);
  const degree = Math.max(...parts.map(({ polynomial }) => polynomial.length));
  const terms = [state];
  const mixed = new Float64Array(state.length);
  const peaks = state.map(Math.abs);
  for (let order = 0, small = 0; small < 2 || order <= degree; order++) {
    const next = new Float64Array(state.length);
    for (const { map, polynomial } of parts) {
      mixed.fill(0);
      for (let i = Math.min(order, polynomial.length - 1); i >= 0; i--)
        accumulate(mixed, polynomial[i], terms[order - i]);
      map.addTo(next, step / (order + 1), mixed);
    }
    const size = largest(next);
    if (!(size <= PEAK_LIMIT * scale)) return undefined;
    if (order > TERM_LIMIT) {
      if (size > LAST_TERM * scale) return undefined;
      break;
    }
    // Each unknown is judged by its own terms, so that a small one keeps its digits.
    let isSmall = size <= LAST_TERM * scale;
    for (let k = 0; k < next.length; k++) {
      const term = Math.abs(next[k]);
      if (term > peaks[k]) peaks[k] = term;
      if (term > LAST_OWN_TERM * peaks[k]) isSmall = false;
    }
    small = isSmall ? small + 1 : 0;
    terms.push(next);
  }
  const sum = new Float64Array(state.length);
  for (const term of terms.reverse()) accumulate(sum, 1, term);
  return sum;
}
