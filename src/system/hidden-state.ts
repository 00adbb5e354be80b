import type { Entry } from '../algebra/matrices.js';
import type { Complex } from '../algebra/scalars.js';
import { unless } from '../base/errors.js';
import { countUnknowns } from '../stationary/floating.js';
import { NotUniqueError } from '../stationary/solver.js';
import type { Arithmetic } from './arithmetic.js';
import type { Cancellation } from './cancellation.js';
import { DOUBLE_RANGE, withEnoughDigits } from './enough-digits.js';
import type { System } from './system.js';

/** Up to this size, many digits cost too little to ask for a sign that they will help. */
const QUICK_UNKNOWNS = 20;

/**
 * The stationary state, where doubles find several and more digits one: rates have underflowed, or levels are closer
 * than rounding. `notes` watch `rough`. The eigenstates are the same in every arithmetic, so the elements carry over.
 */
export function hiddenState<M>(
  rough: System<Complex, M>,
  notes: Cancellation,
  systemIn: <S, N>(arithmetic: Arithmetic<S, N>) => System<S, N>,
): M | undefined {
  rough.generator();
  if (notes.range < DOUBLE_RANGE && countUnknowns(rough.groups()) > QUICK_UNKNOWNS) return undefined;
  if (unless(NotUniqueError, rough.stationary)) return undefined;
  let positions: Entry<unknown>[] = [];
  const elements = <S, N>(arithmetic: Arithmetic<S, N>): S[] => {
    const system = systemIn(arithmetic);
    const entries = system.matrices().entries(system.stationary().state);
    positions = entries;
    return entries.map(({ value }) => value);
  };
  const values = unless(NotUniqueError, () => withEnoughDigits(elements, rough.arithmetic.warn, 'quick'));
  return values && rough.matrices().fromEntries(positions.map((entry, k) => ({ ...entry, value: values[k] })));
}
