import { InputError } from '../base/errors.js';
import { methodNamed } from '../kinetics/methods.js';
import { csvLine } from '../output/csv.js';
import type { Block, Prose, Report } from '../output/report.js';
import { readBack } from '../syntax/read-back.js';
import { reportOf, shownDigits, valueExpression } from './result-report.js';
import { columnKey, isComplex, partOfCell, PARTS, type Cell, type Table } from './sweep-table.js';
import type { Sweep } from './sweep.js';

/** A maximum is flat, so its position has about half the digits of its height. */
const POSITION_DIGITS = 5;
/** Each value of a typeset table takes about a kilobyte on its way. */
const LISTED_LIMIT = 1_000_000;

type Reported = Table & Partial<Pick<Sweep, 'peaks'>>;

type Layout = Pick<Table, 'axes' | 'quantities' | 'methods'>;

interface Column {
  readonly key: string;
  /** The axis or quantity. */
  readonly name: string;
  readonly method?: string;
}

function columnsOf(table: Layout): Column[] {
  const { axes, quantities, methods } = table;
  return [
    ...axes.map(({ name }) => ({ key: name, name })),
    ...quantities.flatMap((name) => methods.map((method) => ({ key: columnKey(table, name, method), name, method }))),
  ];
}

function headOf({ columnUnits = {}, methods }: Table, { name, method }: Column): Prose {
  const unit = Object.hasOwn(columnUnits, name) ? ` (${columnUnits[name]})` : '';
  return [name === 'time' ? name : readBack(name), `${method && methods.length > 1 ? ` [${method}]` : ''}${unit}`];
}

function cellProse(cell: Cell, digits?: number): Prose {
  return cell === null ? 'none' : cell === 'inf' ? cell : [valueExpression(cell, digits)];
}

/** @internal */
export function checkListed(rows: number, columns: number): void {
  if (rows * columns <= LISTED_LIMIT) return;
  const cause = `${rows} rows of ${columns} columns are past the limit of ${LISTED_LIMIT} values for a table to read`;
  throw new InputError(`${cause}: write them with -o to a CSV or JSON file`);
}

function dataBlock(table: Table, digits?: number): Block {
  const columns = columnsOf(table);
  checkListed(table.columns[columns[0].key].length, columns.length);
  return {
    kind: 'table',
    head: columns.map((column) => headOf(table, column)),
    rows: table.columns[columns[0].key].map((_, row) =>
      columns.map(({ key, method }) => cellProse(table.columns[key][row], method ? digits : undefined)),
    ),
  };
}

function peakBlock(table: Reported, peaks: NonNullable<Reported['peaks']>): Block {
  const rows = columnsOf(table)
    .filter(({ key, method }) => method && Object.hasOwn(peaks, key))
    .map((column) => {
      const { height, position, onEdge } = peaks[column.key];
      const places = table.axes.map(({ name }) => [
        valueExpression(position[name], POSITION_DIGITS),
        onEdge.includes(name) ? ' (edge)' : '',
      ]);
      return [headOf(table, column), cellProse(height, shownDigits(table)), ...places];
    });
  const axes = table.axes.map(({ name }) => headOf(table, { key: name, name }));
  return { kind: 'table', head: ['Peak of', 'Height', ...axes], rows };
}

/** The rows, or else the `figure`. Peaks take the place of the rows. */
export function tableReport(table: Reported, { figure, digits }: { figure?: string; digits?: number } = {}): Report {
  const blocks: Block[] = [];
  if (figure) blocks.push({ kind: 'figure', svg: figure });
  if (table.peaks) blocks.push(peakBlock(table, table.peaks));
  if (blocks.length === 0) blocks.push(dataBlock(table, digits && !table.kind ? digits : shownDigits(table)));
  if (figure) {
    const rows = Object.entries(table.parameters).map(([name, value]) => ({
      left: readBack(name),
      right: typeof value === 'number' ? valueExpression(value, 6) : readBack(value),
    }));
    if (rows.length > 0) blocks.push({ kind: 'conditions', rows });
    blocks.push(...table.warnings.map((text): Block => ({ kind: 'paragraph', text, tone: 'warning' })));
  }
  const [last, ...others] = table.methods.toReversed();
  const report = reportOf({ ...table, method: last }, [{ blocks }]);
  const titles = others.toReversed().map((method) => `${methodNamed(method).title}; `);
  const [first, ...rest] = report.summary;
  return { ...report, summary: [[...titles, first].flat(), ...rest] };
}

/**
 * The first line of the CSV. `isSplit` tells, for each column, whether it becomes `re(…)` and `im(…)`.
 * @internal
 */
export function csvHead(table: Layout, isSplit: readonly boolean[]): string {
  return csvLine(
    columnsOf(table).flatMap(({ key, name, method = '' }, k) =>
      isSplit[k] ? PARTS.map((part) => columnKey(table, `${part}(${name})`, method)) : key,
    ),
  );
}

/**
 * A complex value in a column that is not split reads `1+2j`, as numpy writes it.
 * @internal
 */
export function csvRow(cells: readonly Cell[], isSplit: readonly boolean[]): string {
  const texts = cells.map((cell, k) => {
    if (isSplit[k]) return PARTS.map((part) => partOfCell(cell, part)).join();
    return isComplex(cell) ? `${cell.re}${cell.im < 0 ? '' : '+'}${cell.im}j` : cell;
  });
  return `${texts.join()}\n`;
}

/** The columns as CSV under their keys. A complex column becomes two, `re(…)` and `im(…)`. */
export function csv(table: Table): string {
  const columns = columnsOf(table).map(({ key }) => table.columns[key]);
  const isSplit = columns.map((cells) => cells.some(isComplex));
  const cellsIn = (row: number): Cell[] => columns.map((cells) => cells[row]);
  return csvHead(table, isSplit) + columns[0].map((_, row) => csvRow(cellsIn(row), isSplit)).join('');
}
