import { magnitude, total } from '../algebra/functions.js';
import { cached, minimumBy, range } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import type { Factorisation, Row, Settling } from './factorise.js';
import { countUnknowns } from './floating.js';
import { RealForm } from './real-form.js';
import type { StationaryProblem } from './solver.js';

/** Elimination on single scalars takes about a minute for a full matrix of this size. */
const UNKNOWN_LIMIT = 1500;

/** The equations (𝓛 + shift)·X = source, of which one population's gives way to a condition on Tr X. */
export interface TracedRows<S, M> {
  readonly rows: readonly Row<S>[];
  /** The real part of the X that `factorisation` gives for a Hermitian, traceless source. */
  solve(factorisation: Factorisation<S>, source: M, trace: S): M;
}

export function checkTraced(unknowns: number): void {
  if (unknowns <= UNKNOWN_LIMIT) return;
  const cause = `the state has ${unknowns} unknowns, past the limit of ${UNKNOWN_LIMIT} for a series or a spectrum`;
  throw new NoAnswerError('over-budget', `${cause}: use fewer modes or Fock states, or "max_particles"`);
}

/** The populations' equations add up to shift·Tr X = 0, so one of them says nothing new. */
export function tracedRows<S, M>(
  { scalars, settle }: Settling<S>,
  problem: StationaryProblem<S, M>,
  shift: S,
): TracedRows<S, M> {
  const size = countUnknowns(problem.groups);
  checkTraced(size);
  const form = new RealForm(problem);
  const parts = range(size).map((row) => new Map([[row, [shift]]]));
  form.assemble((row, column, value) => cached(parts[row], column, () => []).push(value));
  const rows = parts.map((line) => {
    const entries = [...line].map(([column, terms]) => {
      const scale = (): number => Math.max(...terms.map((term) => magnitude(scalars, term)));
      return [column, settle(total(scalars, terms), scale)] as const;
    });
    return new Map(entries.filter(([, value]) => !scalars.isZero(value)));
  });
  const populations = range(form.populations);
  const replaced = minimumBy(populations, (row) => -rows[row].size);
  return {
    rows: rows.with(replaced, new Map(populations.map((column) => [column, scalars.one]))),
    solve: (factorisation, source, trace) =>
      form.toOperator(factorisation.solve(form.toVector(source).with(replaced, trace)).map(scalars.re)),
  };
}
