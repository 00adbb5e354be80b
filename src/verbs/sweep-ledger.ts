import { NoAnswerError } from '../base/errors.js';
import { findPeaks } from './peak.js';
import type { Notes, Row, SweepPlan } from './sweep-plan.js';
import { spotCheck } from './sweep-spot-check.js';
import { isComplex, Tally, type Cell } from './sweep-table.js';
import type { Sweep } from './sweep.js';

/**
 * Takes a sweep's rows in order, and counts their gaps and warnings.
 * @internal
 */
export class Ledger {
  /** For the axes and then the plan's `keys`: whether the column has had a complex value. */
  readonly isComplex: boolean[];
  private readonly columns: Cell[][];
  private readonly warnings = new Tally();
  private readonly failures = new Tally();
  private firstGap?: Notes['gaps'][number];
  private emptyRows = 0;

  /**
   * `count` rows will come: those of the plan, or of a shard. Unless it `holds` them, the result's columns are empty,
   * and real rows without notes need not be added.
   */
  constructor(
    private readonly plan: SweepPlan,
    private readonly count: number,
    readonly holds: boolean,
  ) {
    if (holds) plan.checkHeld(count, plan.varied.length, 'write them with -o to a CSV or JSON file, without --peak');
    this.columns = [...plan.varied, ...plan.keys].map(() => []);
    this.isComplex = this.columns.map(() => false);
  }

  add({ point, cells, notes }: Row): void {
    cells.forEach((cell, k) => (this.isComplex[point.length + k] ||= isComplex(cell)));
    if (this.holds)
      this.columns.forEach((column, k) => column.push(k < point.length ? point[k] : cells[k - point.length]));
    if (!notes) return;
    const place = (): string => this.plan.describe(point);
    for (const { message } of notes.gaps) this.failures.add(message, place);
    for (const message of notes.warnings) this.warnings.add(message, place);
    this.firstGap ??= notes.gaps.at(0);
    if (cells.every((cell) => cell === null)) this.emptyRows++;
  }

  result(peak = false): Sweep {
    const { plan, count, failures, firstGap } = this;
    if (firstGap && this.emptyRows === plan.size)
      throw new NoAnswerError(firstGap.reason, `no point of the sweep has an answer: ${firstGap.message}`);
    const cells = this.columns.slice(plan.varied.length);
    const search = peak ? findPeaks(plan, cells) : undefined;
    const table = plan.table(
      plan.varied.map((axis, k) => ({ ...axis, cells: this.columns[k] })),
      cells,
      [
        ...plan.varied.flatMap(({ warning }) => warning ?? []),
        ...failures.gaps(count, 'points'),
        ...this.warnings.summaries(count, 'points'),
        ...spotCheck(plan),
        ...(search?.warnings ?? []),
      ],
    );
    const isFixed = ([name]: [string, unknown]): boolean =>
      !plan.varied.some(({ parameter }) => plan.problems[0].parameters.closure([name]).has(parameter));
    return {
      ...table,
      parameters: Object.fromEntries(Object.entries(table.parameters).filter(isFixed)),
      gaps: failures.list().map(({ message, count, place }) => ({ message, count, example: place })),
      ...(search && { peaks: search.peaks }),
    };
  }
}
