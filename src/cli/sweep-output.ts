import { randomUUID } from 'node:crypto';
import { Ledger } from '../verbs/sweep-ledger.js';
import type { SweepPlan } from '../verbs/sweep-plan.js';
import { checkListed } from '../verbs/sweep-report.js';
import type { Sweep } from '../verbs/sweep.js';
import type { Arguments, Command } from './command.js';
import { emit, formatOf, jsonText, outputFlags, print, type Writers } from './emit.js';
import { tell, refuseInput } from './files.js';
import { headLine, preamble } from './sweep-file.js';
import { spanOf, type Job } from './sweep-job.js';
import { csvLines, enterLines, readRows } from './sweep-lines.js';
import type { Batch } from './sweep-pool.js';
import { tableWriters } from './tables.js';

/** Standard output cannot be rewritten, so this many rows decide which of its columns are complex. */
const LOOKAHEAD_ROWS = 1000;

export const SWEEP_OUTPUT_FLAGS: Command['flags'] = {
  peak: { help: "search for each quantity's maximum within the ranges" },
  ...outputFlags(tableWriters()),
};

/** Writes a sweep's rows as the flags ask. CSV and JSON are written piece by piece; the rest needs the whole table. */
export class SweepOutput {
  readonly format: string;
  private readonly ledger: Ledger;

  /** `isStored` tells whether the rows will be on disk. If not, only CSV can do without holding them. */
  constructor(
    private readonly args: Arguments,
    private readonly job: Job,
    private readonly plan: SweepPlan,
    isStored: boolean,
  ) {
    this.format = formatOf(args, tableWriters());
    if (args.has('output')) refuseInput(args.one('output') as string);
    if (job.shard && (args.has('peak') || ['svg', 'html'].includes(this.format)))
      args.fail('a plot or a peak needs all rows: write each shard with -o FILE.csv, and ask "perlind merge" for it');
    if (args.has('peak') && this.format === 'csv')
      args.fail('CSV holds only the rows: with --peak, choose text, JSON or a plot');
    const isPiecewise = this.format === 'csv' ? isStored || !args.has('output') : this.format === 'json' && isStored;
    const { from, to } = spanOf(plan, job.shard);
    if (['text', 'latex', 'markdown'].includes(this.format) && !args.has('peak'))
      checkListed(to - from, plan.varied.length + plan.keys.length);
    this.ledger = new Ledger(plan, to - from, args.has('peak') || !isPiecewise);
  }

  /** `stored` gives all the lines, as often as it is asked. */
  async write(stored: () => Iterable<string>): Promise<void> {
    const { args, job, plan, ledger } = this;
    for (const lines of stored()) enterLines(ledger, plan, lines);
    const piecewise: Writers<Sweep> = {
      *csv() {
        const isForMerge = job.shard && args.has('output');
        yield isForMerge ? preamble(job, plan) : headLine(plan, ledger.isComplex);
        for (const lines of stored()) yield isForMerge ? lines : csvLines(plan, lines, ledger.isComplex);
      },
      json: (result) => jsonPieces(result, plan, stored),
    };
    await emit<Sweep>(args, { ...tableWriters(job.options.digits), ...piecewise }, () => this.result());
  }

  /** Prints CSV as the lines come. `isWhole` tells afterwards whether they all did. */
  async stream(batches: AsyncIterable<Batch>, isWhole: () => boolean): Promise<void> {
    const { plan, ledger } = this;
    let early = '';
    let isSplit: boolean[] | undefined;
    const begin = async (): Promise<void> => {
      const first = new Ledger(plan, 0, false);
      for (const row of readRows(plan, early).slice(0, LOOKAHEAD_ROWS)) first.add(row);
      isSplit = first.isComplex;
      await print(headLine(plan, isSplit) + csvLines(plan, early, isSplit));
    };
    let count = 0;
    for await (const { lines, from, to } of batches) {
      enterLines(ledger, plan, lines);
      if (isSplit) await print(csvLines(plan, lines, isSplit));
      else early += lines;
      count += to - from;
      if (!isSplit && count >= LOOKAHEAD_ROWS) await begin();
    }
    const warnings = isWhole() ? [...this.result().warnings] : [];
    if (!isSplit) await begin();
    if (ledger.isComplex.some((isComplex, k) => isComplex !== isSplit?.[k]))
      warnings.push(
        `a column turned complex after ${LOOKAHEAD_ROWS} rows, and holds values like 1+2j; -o FILE splits it`,
      );
    for (const warning of warnings) tell(`warning: ${warning}`);
  }

  private result(): Sweep {
    const { args, job, format } = this;
    const result = this.ledger.result(args.has('peak'));
    if (!job.shard) return result;
    const isDeadEnd = args.has('output') && format !== 'csv';
    const warnings = [...result.warnings, ...(isDeadEnd ? ['"perlind merge" reads only shards in CSV'] : [])];
    return { ...result, warnings, ...{ shard: job.shard } };
  }
}

/** What `jsonText` would give, with one pass over the lines for each column. */
function* jsonPieces(result: Sweep, plan: SweepPlan, stored: () => Iterable<string>): Generator<string> {
  const [hole, indent] = [randomUUID(), '\n      '];
  const keys = [...plan.varied.map(({ name }) => name), ...plan.keys];
  const columns = Object.fromEntries(keys.map((key, k) => [key, [`${hole}${k}`]]));
  const parts = jsonText({ ...result, columns }).split(new RegExp(`"${hole}(\\d+)"`));
  yield parts[0];
  for (let at = 1; at < parts.length; at += 2) {
    const k = Number(parts[at]);
    let separator = '';
    for (const lines of stored()) {
      const cells = readRows(plan, lines).map(({ point, cells }) => point[k] ?? cells[k - point.length]);
      yield (
        separator +
        cells
          .map((cell) => JSON.stringify(cell, undefined, 2))
          .join(',\n')
          .replaceAll('\n', indent)
      );
      separator = `,${indent}`;
    }
    yield parts[at + 1];
  }
}
