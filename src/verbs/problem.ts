import type { Complex } from '../algebra/scalars.js';
import { InputError, NoAnswerError, PerlindError } from '../base/errors.js';
import type { CheckedLaw } from '../cascade/laws.js';
import type { LinearEquation } from '../evolution/equation.js';
import type { Assignment, Parameters } from '../model/parameters.js';
import { parameterValues } from '../model/setting.js';
import type { Precise } from '../numeric/precise.js';
import { plainName } from '../syntax/greek.js';
import { parseFormula, type Formula } from '../syntax/parse.js';
import { isName } from '../syntax/tokens.js';
import type { Care } from '../system/enough-digits.js';
import type { SolverReport } from '../system/floating-arithmetic.js';

/** What every verb takes. */
export interface Options {
  /** The kinetics. The default is `perlind`. */
  readonly method?: string;
  /** Adds the baths' renormalisation of H to `perlind` and `secular`. */
  readonly lambShift?: boolean;
  /** Replaces parameters by numbers or formulas, which may bring in new symbols. */
  readonly set?: Readonly<Record<string, string | number>>;
}

/** What every result records. */
export interface Result {
  readonly format: 1;
  /** Present for a device. Its units are fixed: meV, nm, ps, K, and mV per period. */
  readonly kind?: 'cascade';
  readonly title: string;
  readonly method: string;
  /** Present where it was asked for. */
  readonly lambShift?: true;
  readonly parameters: Readonly<Record<string, number | 'inf' | '-inf'>>;
  /** Present where the model states them. */
  readonly units?: { readonly energy: string; readonly time?: string };
  /** The model's own LaTeX for its names, where it gives any. */
  readonly symbols?: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

export type Value = number | { readonly re: number; readonly im: number };

/**
 * A model or a device with the options applied, as the numeric verbs see it.
 * @internal
 */
export interface Problem {
  readonly kind?: Result['kind'];
  readonly title: string;
  readonly method: string;
  readonly lambShift: boolean;
  readonly parameters: Parameters;
  readonly symbols: ReadonlyMap<string, string>;
  /** Grows as values are worked out. */
  readonly warnings: Set<string>;
  /** What `solve` gives unasked. */
  defaultQuantities(): string[];
  /** Stationary values. `point` replaces parameters. The care is `thorough` without one, and else `quick`. */
  values(quantities: readonly Formula[], point?: ReadonlyMap<string, number>, care?: Care): Complex[];
  /** How `values` last found a state without a `point`, if that is worth telling. */
  solverReport?(): SolverReport | undefined;
  /** Whether more care can give other values at a point. It cannot where more digits would take too long. */
  gainsFromCare?(point: ReadonlyMap<string, number>): boolean;
  /** The values with `digits` right digits. */
  preciseValues?(quantities: readonly Formula[], digits: number, point?: ReadonlyMap<string, number>): Precise[];
  /** The equation of motion from the initial state, for `evolve`. */
  evolution?(): Dynamics;
  /** The unit of a quantity or parameter, as text, where it is known. */
  unitOf?(quantity: Formula): string | undefined;
  /** The laws of a device. Those of a model are in `check`. */
  laws?(seed: number, runs?: number): CheckedLaw[];
}

/**
 * Times are in ħ over the unit of energy here. `timeFormula` and `signalOf` read a drive.
 * @internal
 */
export interface Dynamics {
  readonly equation: LinearEquation;
  readonly initial: Float64Array;
  /** The quantities in a state. It may add to the problem's warnings. */
  values(quantities: readonly Formula[], state: Float64Array, time: number): Complex[];
}

/** @internal */
export function readSettings({ set = {} }: Options): Assignment[] {
  return Object.entries(set).map(([typed, value]) => {
    const place = { file: `--set ${typed}` };
    if (!isName(typed.trim())) throw new InputError('write --set name=value, with the name of a parameter', place);
    return { name: plainName(typed.trim()), formula: parseFormula(numberText(value), place), place };
  });
}

/** @internal */
export function numberText(value: string | number): string {
  return typeof value === 'number' ? String(value).replace('Infinity', 'inf') : value;
}

/** @internal */
export function readQuantities(texts: readonly string[]): Formula[] {
  return texts.map((text) =>
    parseFormula(text, { file: `quantity "${text.length > 60 ? `${text.slice(0, 60)}…` : text}"` }),
  );
}

/**
 * The part that all results share. Call it last, since warnings gather during the work.
 * @internal
 */
export function resultOf(
  problem: Pick<Problem, 'kind' | 'title' | 'method' | 'lambShift' | 'parameters' | 'symbols' | 'warnings'>,
): Result {
  const { kind, title, method, lambShift, parameters, symbols, warnings } = problem;
  return {
    format: 1,
    ...(kind && { kind }),
    title,
    method,
    ...(lambShift && { lambShift }),
    parameters: parameterValues(parameters),
    ...(parameters.units && { units: parameters.units }),
    ...(symbols.size > 0 && { symbols: Object.fromEntries(symbols) }),
    warnings: [...warnings],
  };
}

/**
 * A real number where the imaginary part is rounding.
 * @internal
 */
export function toValue({ re, im }: Complex): Value {
  return Math.abs(im) <= 1e-14 * Math.abs(re) ? re + 0 : { re: re + 0, im };
}

/** @internal */
export type Outcome = Value | PerlindError;

/**
 * Each quantity's value, or why it has none. One without a value, such as 0/0, does not cost the others theirs.
 * @internal
 */
export function outcomesOf(
  quantities: readonly Formula[],
  valuesOf: (some: readonly Formula[]) => Complex[],
): Outcome[] {
  try {
    return valuesOf(quantities).map((value) =>
      Number.isFinite(value.re + value.im)
        ? toValue(value)
        : new NoAnswerError('undefined', 'a value is past the limit of 1e308'),
    );
  } catch (error) {
    if (!(error instanceof PerlindError)) throw error;
    return quantities.length > 1 ? quantities.flatMap((quantity) => outcomesOf([quantity], valuesOf)) : [error];
  }
}
