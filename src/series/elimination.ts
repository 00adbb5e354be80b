import { minimumBy } from '../base/collections.js';
import type { Factorisation, Row } from '../stationary/factorise.js';
import { Unresolved, type Series, type SeriesRing } from './ring.js';

interface Step<S> {
  readonly row: number;
  readonly column: number;
  readonly entries: Row<Series<S>>;
  /** How much of this row was taken out of each later one. */
  readonly factors: Row<Series<S>>;
}

/**
 * Gaussian elimination in the series themselves. It costs more than going order by order, but each unknown gets its
 * own first terms, so one of size e^(−c/ε) is reached although endless powers of ε in the others come before it.
 * A matrix that is singular as it stands gives nothing.
 */
export function eliminateSeries<S>(
  ring: SeriesRing<S>,
  rows: readonly Row<Series<S>>[],
): Factorisation<Series<S>> | undefined {
  const { orders, sub, mul, div, zero } = ring;
  const open = new Map(rows.map((entries, row) => [row, new Map(entries)]));

  /** The largest entry of a row. Of those, the one that touches the fewest others. */
  function choosePivot(): { row: number; column: number } | undefined {
    const candidates = [...open].flatMap(([row, entries]) => {
      const leads = [...entries].map(([column, entry]) => ({ column, order: ring.leading(entry)?.order }));
      const largest = orders.dominant(leads.map(({ order }) => order));
      return leads.flatMap(({ column, order }) =>
        order && largest && orders.compare(order, largest) === 0 ? [{ row, column, others: entries.size - 1 }] : [],
      );
    });
    const inColumn = (column: number): number => [...open.values()].filter((entries) => entries.has(column)).length;
    if (candidates.length > 0) return minimumBy(candidates, ({ column, others }) => others * (inColumn(column) - 1));
    const rest = orders.dominant([...open.values()].flatMap((entries) => [...entries.values()].map((a) => a.rest)));
    if (rest) throw new Unresolved(ring.expansion, rest);
    return undefined;
  }

  const steps: Step<S>[] = [];
  while (open.size > 0) {
    const pivot = choosePivot();
    if (!pivot) return undefined;
    const entries = open.get(pivot.row) as Row<Series<S>>;
    open.delete(pivot.row);
    const factors = new Map<number, Series<S>>();
    for (const [row, target] of open) {
      const entry = target.get(pivot.column);
      if (!entry) continue;
      const factor = div(entry, entries.get(pivot.column) as Series<S>);
      factors.set(row, factor);
      for (const [column, value] of entries) target.set(column, sub(target.get(column) ?? zero, mul(factor, value)));
      target.delete(pivot.column);
    }
    steps.push({ ...pivot, entries, factors });
  }

  function solve(source: readonly Series<S>[]): Series<S>[] {
    const reduced = [...source];
    for (const { row, factors } of steps)
      for (const [later, factor] of factors) reduced[later] = sub(reduced[later], mul(factor, reduced[row]));
    const solution = source.map(() => zero);
    for (const { row, column, entries } of steps.toReversed()) {
      const rest = [...entries].reduce((sum, [other, value]) => sub(sum, mul(value, solution[other])), reduced[row]);
      solution[column] = div(rest, entries.get(column) as Series<S>);
    }
    return solution;
  }
  return { dependencies: [], solve };
}
