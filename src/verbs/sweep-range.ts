import { InputError, type Place } from '../base/errors.js';
import { parseFormula, type Formula } from '../syntax/parse.js';
import { numberText } from './problem.js';

/** `FROM:TO:COUNT`, `FROM:TO:COUNT:log`, a list `1, 2, 5`, or an array. Each value may be a formula, with units. */
export type Range = string | readonly (number | string)[];

/** Rows of a sweep or an evolution. */
const POINT_LIMIT = 1e9;

/** @internal */
export interface Points {
  readonly count: number;
  /** Worked out when asked for, so that a long range takes no memory. */
  at(index: number): number;
  readonly log: boolean;
  /** As typed: the two ends, or each item of a list. */
  readonly formulas: readonly Formula[];
  /** Present where the range looks like START:STEP:STOP. */
  readonly warning?: string;
}

/**
 * Splits at the commas outside brackets.
 * @internal
 */
export function items(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const letter of text.replace(/^\s*\[(.*)\]\s*$/s, (whole, inner: string) =>
    inner.includes('[') ? whole : inner,
  )) {
    depth += Number('(['.includes(letter)) - Number(')]'.includes(letter));
    if (letter === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += letter;
  }
  return parts;
}

/** @internal */
export function checkPointCount(count: number, place: Place): void {
  if (count > POINT_LIMIT) throw new InputError(`${count} points are past the limit of ${POINT_LIMIT}`, place);
}

/** The same points as FROM:TO:COUNT, if these are plain numbers whose steps lead from `start` to `stop`. */
function asSteps(start: string, step: string, stop: string): string | undefined {
  const [from, size, to] = [start, step, stop].map((text) => (text ? Number(text.replace('−', '-')) : NaN));
  const steps = Math.round((to - from) / size);
  const isMet = steps > 1 && steps < POINT_LIMIT && Math.abs((to - from) / size - steps) < 1e-6;
  return isMet ? `For steps of ${step} up to ${stop}, write ${start}:${stop}:${steps + 1}` : undefined;
}

/**
 * 0:0.1:2 and -5:1:5 are steps in MATLAB and Julia, and seldom meant as 2 and 5 points. A whole step tells nothing
 * otherwise, since 0:1:10 is common in both meanings, and a count such as 11 or 101 is surely one.
 */
function looksLikeSteps(from: number, to: number, count: number): boolean {
  return count % 10 !== 1 && to > 0 && (to < 1 || from === -count);
}

/** @internal */
export function readRange(typed: Range, place: Place, valueOf: (formula: Formula) => number): Points {
  const fail = (cause: string): never => {
    throw new InputError(cause, place);
  };
  if (typeof typed !== 'string' && !Array.isArray(typed)) fail('write FROM:TO:COUNT, or a list of values');
  if (typeof typed !== 'string' || !typed.includes(':')) {
    const list = typeof typed === 'string' ? items(typed) : typed;
    if (list.length === 0) fail('the list of values is empty');
    const formulas = list.map((item) => parseFormula(numberText(item), place));
    const values = formulas.map(valueOf);
    return { count: values.length, at: (k) => values[k], log: false, formulas };
  }
  const [first, last, counted = '', spacing, ...more] = typed.split(':').map((part) => part.trim());
  const [count, log] = [Number(counted), spacing === 'log'];
  if (!counted || more.length > 0 || (spacing !== undefined && !log))
    fail(`write FROM:TO:COUNT, FROM:TO:COUNT:log or a list such as 1,2,5, not "${typed}"`);
  const stepped = log ? undefined : asSteps(first, last, counted);
  if (!Number.isInteger(count) || count < 1) {
    const way = stepped ?? asSteps(first, counted, last);
    const cause = `in FROM:TO:COUNT the last is the number of points, not a step, so it cannot be "${counted}"`;
    fail(way ? `${cause}. ${way}` : cause);
  }
  checkPointCount(count, place);
  const formulas = [first, last].map((end) => parseFormula(end, place));
  const [from, to] = formulas.map(valueOf);
  if (!Number.isFinite(to - from)) fail('the ends of FROM:TO:COUNT must be finite');
  if (count === 1 && from !== to)
    fail(`one point cannot reach from FROM to TO: in FROM:TO:COUNT give 2 or more${stepped ? `. ${stepped}` : ''}`);
  if (log && !(from > 0 && to > 0)) fail('the ends of a logarithmic range must be above 0');
  const between = (a: number, b: number, k: number): number => (a * (count - 1 - k) + b * k) / (count - 1);
  const decadeOf = (size: number): number => Math.floor(Math.log10(Math.abs(size)));
  const topDecade = decadeOf(Math.max(Math.abs(from), Math.abs(to)));
  const scale = Number(`1e${14 - topDecade}`);
  const at = (k: number): number => {
    if (k === 0 || k === count - 1) return k === 0 ? from : to;
    if (log) return Number((10 ** between(Math.log10(from), Math.log10(to), k)).toPrecision(15));
    // To 15 digits of the ends, so that 0:1:11 holds 0.3, and -0.1:0.2:4 holds 0.
    const value = between(from, to, k);
    // Up to 1e22 a power of ten is exact, and this rounds as the text below does, but faster.
    if (scale >= 1 && scale <= 1e22) return Math.round(value * scale) / scale + 0;
    const digits = 15 + decadeOf(value) - topDecade;
    return digits >= 1 ? Number(value.toPrecision(digits)) : 0;
  };
  if (!stepped || !looksLikeSteps(from, to, count)) return { count, at, log, formulas };
  const warning = `${typed.trim()} is read as FROM:TO:COUNT, so as ${count} points from ${first} to ${last}. ${stepped}`;
  return { count, at, log, formulas, warning };
}
