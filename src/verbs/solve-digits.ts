import type { Complex } from '../algebra/scalars.js';
import { InputError, NoAnswerError } from '../base/errors.js';
import type { Precise } from '../numeric/precise.js';
import { negate, product, sum, symbol, type Expression } from '../syntax/expression.js';
import type { Formula } from '../syntax/parse.js';
import { ASKED_DIGITS_LIMIT } from '../system/precision-ladder.js';
import type { Problem } from './problem.js';

/** A number as text, which may have more digits and a wider range than a double. */
export type Decimal = string | { readonly re: string; readonly im: string };

/** @internal */
export function checkDigits(
  problem: Problem,
  digits: number,
  limit: number,
): asserts problem is Problem & Required<Pick<Problem, 'preciseValues'>> {
  if (!(Number.isInteger(digits) && digits >= 1 && digits <= limit))
    throw new InputError(`--digits must be a whole number from 1 to the limit of ${limit}, but is ${digits}`);
  if (!problem.preciseValues)
    throw new InputError('a cascade is only as exact as its grids: use "solve --convergence", not --digits');
}

/**
 * Each quantity to `digits` significant digits, and as the nearest double.
 * @internal
 */
export function inDecimals(
  problem: Problem,
  quantities: readonly Formula[],
  digits: number,
  point?: ReadonlyMap<string, number>,
): { decimal: Decimal; value: Complex }[] {
  checkDigits(problem, digits, ASKED_DIGITS_LIMIT);
  const text = (part: Precise['re']): string => (part.isZero() ? '0' : part.toPrecision(digits).replace('e+', 'e'));
  return problem.preciseValues(quantities, Math.max(digits, 17), point).map(({ re, im }) => {
    const value = { re: re.toNumber(), im: im.toNumber() };
    if (!Number.isFinite(value.re + value.im))
      throw new NoAnswerError('undefined', 'a value is past the limit of 1e308');
    return { decimal: im.isZero() ? text(re) : { re: text(re), im: text(im) }, value };
  });
}

/** @internal */
export function decimalExpression(decimal: Decimal): Expression {
  if (typeof decimal === 'string')
    return decimal.startsWith('-')
      ? negate({ kind: 'number', text: decimal.slice(1) })
      : { kind: 'number', text: decimal };
  return sum([decimalExpression(decimal.re), product([decimalExpression(decimal.im), symbol('i')])]);
}
