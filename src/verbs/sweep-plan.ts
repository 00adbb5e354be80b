import { cached, range } from '../base/collections.js';
import { InputError, NoAnswerError, PerlindError, type NoAnswerReason } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import type { Parameters } from '../model/parameters.js';
import { parameterScope, realValue } from '../model/setting.js';
import { convertUnits, unitValue, isUnit } from '../model/units.js';
import { doubles } from '../numeric/doubles.js';
import type { SolverOptions } from '../stationary/choice.js';
import { namesIn, symbol } from '../syntax/expression.js';
import { plainName } from '../syntax/greek.js';
import { parseFormula, type Formula } from '../syntax/parse.js';
import type { Care } from '../system/enough-digits.js';
import type { Model } from './open.js';
import { outcomesOf, type Outcome, type Problem } from './problem.js';
import { checkDigits, inDecimals } from './solve-digits.js';
import { checkPointCount, readRange, type Range } from './sweep-range.js';
import { briefly, Comparison, type Cell, type TableAxis, type TableOptions } from './sweep-table.js';

/** Points along each axis at which bad input must recur to count as a fault of the whole sweep. */
const PROBES = 17;
/** A sweep this short takes the same care at each point as a single solve. */
const SHORT_SWEEP = 11;
/** The cells of a sweep are doubles. */
const SWEEP_DIGITS_LIMIT = 15;

export interface SweepOptions extends TableOptions, SolverOptions {
  /** One or two parameters, or new symbols of `set`, with their values. The last varies fastest. */
  readonly vary: Readonly<Record<string, Range>>;
  /** Also finds each quantity's maximum, between the points of the grid too. */
  readonly peak?: boolean;
  /** Works each point of a small model out in high precision, until this many digits hold: up to 15. */
  readonly digits?: number;
}

/** @internal */
export interface Varied extends TableAxis {
  /** `name` is as typed, and this is its plain spelling. */
  readonly parameter: string;
  at(index: number): number;
  readonly unit?: string;
  readonly warning?: string;
}

/**
 * What was said at a point.
 * @internal
 */
export interface Notes {
  readonly warnings: readonly string[];
  readonly gaps: readonly { readonly reason: NoAnswerReason; readonly message: string }[];
}

/** @internal */
export interface Row {
  readonly point: readonly number[];
  /** In the order of `keys`. */
  readonly cells: readonly Cell[];
  readonly notes?: Notes;
}

/**
 * A sweep before any work. Its rows can be worked out singly and in any order.
 * @internal
 */
export class SweepPlan extends Comparison {
  readonly varied: readonly Varied[];
  readonly size: number;
  /** That of each row. */
  readonly care: Care;
  private readonly digits?: number;
  private readonly hopeless = new Map<number, boolean>();

  constructor(model: Model, quantities: readonly string[], options: SweepOptions) {
    super(model, quantities, options);
    const entries = Object.entries(options.vary ?? {});
    const names = entries.map(([typed]) => plainName(typed));
    const place = { file: '--vary' };
    if (names.length < 1 || names.length > 2)
      throw new InputError(`vary one or two parameters, as in x=0:1:11, not ${names.length}`, place);
    if (names[0] === names[1]) throw new InputError(`"${names[0]}" is varied twice`, place);
    this.varied = entries.map(([typed, values]) => readVaried(this.problems[0], typed, values, names));
    this.size = this.varied.reduce((size, { count }) => size * count, 1);
    checkPointCount(this.size, place);
    if (options.digits !== undefined) checkDigits(this.problems[0], options.digits, SWEEP_DIGITS_LIMIT);
    this.digits = options.digits;
    this.care = this.digits || this.size <= SHORT_SWEEP ? 'thorough' : 'quick';
  }

  /** The values of the varied parameters in a row. */
  point(row: number): number[] {
    let stride = this.size;
    return this.varied.map(({ at, count }) => at(Math.floor(row / (stride /= count)) % count));
  }

  describe(point: readonly number[]): string {
    return this.varied.map(({ name }, k) => `${name} = ${briefly(point[k])}`).join(', ');
  }

  /** The problem and the formula behind one of `keys`. */
  column(index: number): { problem: Problem; formula: Formula } {
    const { problems, formulas } = this;
    return { problem: problems[index % problems.length], formula: formulas[Math.floor(index / problems.length)] };
  }

  /** Bad input at some points, such as T < 0, leaves gaps. Bad input that no point mends is thrown. */
  row(row: number): Row {
    const { problems, formulas } = this;
    const point = this.point(row);
    const outcomes: Outcome[] = [];
    const warnings: string[] = [];
    problems.forEach((problem, method) => {
      this.outcomes(problem, formulas, point, this.care).forEach(
        (outcome, k) => (outcomes[k * problems.length + method] = outcome),
      );
      for (const text of problem.warnings) warnings.push(this.prefix(problem) + text);
    });
    const gaps: Notes['gaps'][number][] = [];
    const cells = outcomes.map((outcome, k) => {
      if (!(outcome instanceof PerlindError)) return outcome;
      if (outcome instanceof InputError && (outcome.detail.startsWith('unknown ') || this.isHopeless(k))) throw outcome;
      const message = this.prefix(this.column(k).problem) + outcome.message;
      const reason = outcome instanceof NoAnswerError ? outcome.reason : 'undefined';
      if (!gaps.some((gap) => gap.message === message)) gaps.push({ reason, message });
      return null;
    });
    return warnings.length + gaps.length > 0 ? { point, cells, notes: { warnings, gaps } } : { point, cells };
  }

  /** A point by the names of its parameters. */
  given(point: readonly number[]): Map<string, number> {
    const given = new Map<string, number>();
    this.varied.forEach(({ parameter }, k) => given.set(parameter, point[k]));
    return given;
  }

  /** Afterwards `problem.warnings` holds those of this point alone. */
  outcomes(problem: Problem, formulas: readonly Formula[], point: readonly number[], care: Care = 'quick'): Outcome[] {
    const given = this.given(point);
    if (problem.warnings.size > 0) problem.warnings.clear();
    return outcomesOf(formulas, (some) =>
      this.digits
        ? inDecimals(problem, some, this.digits, given).map(({ value }) => value)
        : problem.values(some, given, care),
    );
  }

  private isHopeless(column: number): boolean {
    return cached(this.hopeless, column, () => {
      const { problem, formula } = this.column(column);
      const [xs, ys] = this.varied.map(({ count, at }) => {
        const probes = Math.min(count, PROBES);
        return range(probes).map((k) => at(Math.round((k * (count - 1)) / (probes - 1 || 1))));
      });
      const points = xs.flatMap((x) => ys?.map((y) => [x, y]) ?? [[x]]);
      return points.every((point) => this.outcomes(problem, [formula], point)[0] instanceof InputError);
    });
  }
}

function readVaried(problem: Problem, name: string, typed: Range, allVaried: readonly string[]): Varied {
  const { parameters } = problem;
  const [parameter, place] = [plainName(name), { file: `--vary ${name}` }];
  if (!parameters.names.includes(parameter)) {
    const cause = parameters.isDefinition(parameter)
      ? `"${name}" is a definition, not a parameter: bring it in with --set, as in --set "x=2*${name}"`
      : `there is no parameter "${name}". ${suggest(parameter, parameters.names)}`;
    throw new InputError(cause, place);
  }
  const { count, at, log, formulas, warning } = readRange(typed, place, (formula) => {
    const inputs = parameters.closure(namesIn(formula.expression));
    const moving = allVaried.find((other) => inputs.has(other));
    if (moving) throw new InputError(`"${formula.text.trim()}" depends on "${moving}", which is varied`, place);
    return valueWithUnits(parameters, formula);
  });
  const unit = problem.unitOf?.({ ...parseFormula('0'), text: parameter, expression: symbol(parameter) });
  return {
    name,
    parameter,
    at,
    count,
    ...(log && { log }),
    unit,
    warning,
    typedIn: typedUnit(parameters, formulas),
  };
}

function valueWithUnits(parameters: Parameters, formula: Formula): number {
  const converted = convertUnits(formula, parameters.units, (name) => parameters.has(name));
  return realValue(parameterScope(doubles, parameters, { given: new Map() }), converted, 'a value to vary').re;
}

/** The unit of values that are all typed as a number and the same unit, but for zeros. */
function typedUnit(parameters: Parameters, formulas: readonly Formula[]): TableAxis['typedIn'] {
  const { units } = parameters;
  const typed = formulas.filter(({ text }) => Number(text) !== 0);
  const found = new Set(typed.map(({ text }) => /^\s*[-+−]?[\d.]+(?:e-?\d+)?\s*(\p{L}+)\s*$/iu.exec(text)?.[1]));
  const unit = found.size === 1 ? plainName([...found][0] ?? '') : '';
  if (!units || unit === units.energy || parameters.has(unit) || !isUnit(unit)) return undefined;
  return { unit, size: valueWithUnits(parameters, { ...typed[0], expression: unitValue(unit, units) }) };
}
