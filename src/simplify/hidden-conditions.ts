import { allowance, STEPS_PER_SECOND } from '../symbolic/budget.js';
import type { Field } from '../symbolic/field.js';
import * as P from '../symbolic/polynomial.js';
import type { Determinant } from '../symbolic/provisos.js';
import type { Writer } from './writer.js';

/** What is not factored within this much work is stated in words. */
const SEARCH_STEPS = STEPS_PER_SECOND / 2;

/** A factor that must not be 0. Without `factor`, it was out of reach. */
export interface Hidden {
  readonly factor?: P.Polynomial;
  /** Whether it is the uniqueness of the stationary state that depends on it. */
  readonly ofState?: boolean;
  /** Whether the state's own denominators have it. */
  readonly isPole?: boolean;
}

/** The factors that may vanish in what a derivation divided by, whether or not its formulas still show them. */
export function hiddenFactors({ provisos }: Field, writer: Writer, withState: boolean): Hidden[] {
  const optional = allowance(SEARCH_STEPS);
  const open = (determinant?: Determinant, poles: readonly P.Polynomial[] = []): Hidden[] =>
    (determinant &&
      optional(SEARCH_STEPS, () =>
        determinant().flatMap((part) => {
          const isPole = poles.some((pole) => P.tryDivide(pole, part) !== undefined);
          return writer.openFactors(part).map((factor) => ({ factor, isPole }));
        }),
      )) ?? [{ isPole: poles.length > 0 }];
  return [
    ...[...provisos.divisors.values()].flatMap((p) => open(() => [p])),
    ...(withState ? provisos.states : []).flatMap(({ determinant, poles }) =>
      open(determinant, poles).map((hidden) => ({ ...hidden, ofState: true })),
    ),
    ...provisos.matrices.flatMap((determinant) => open(determinant)),
  ];
}
