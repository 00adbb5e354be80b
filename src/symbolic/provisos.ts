import type { Exact } from './atoms.js';
import type { Branch } from './branch.js';
import * as P from './polynomial.js';

/** The factors of a determinant. They are worked out only for a result that is shown. */
export type Determinant = () => readonly P.Polynomial[];

/** Up to this many terms, it is cheaper to see at once whether a divisor can vanish. */
const SHORT_TERMS = 4;

/** What a derivation takes not to be 0. Its formulas need not show that: in lowest terms, x/x is 1. */
export class Provisos {
  /** What was divided by, or taken to have a sign. */
  readonly divisors = new Map<string, P.Polynomial>();
  /** Of the matrices that an expansion or a spectrum solved with. */
  readonly matrices: Determinant[] = [];
  /** Where one of these is 0, the stationary state is not unique. `poles` are the denominators of that state. */
  readonly states: { readonly determinant?: Determinant; readonly poles: readonly P.Polynomial[] }[] = [];
  /** Conditions that are no relation between formulas. */
  readonly words = new Set<string>();

  constructor(private readonly branch: Branch) {}

  nonZero({ num }: Exact): void {
    if (typeof num === 'bigint' || (P.termCount(num) <= SHORT_TERMS && this.branch.isNonZero(num))) return;
    this.divisors.set(P.keyOf(num), num);
  }

  /** It grows with each proviso that belongs to one quantity, and not to the stationary state. */
  count(): number {
    return this.divisors.size + this.matrices.length;
  }
}
