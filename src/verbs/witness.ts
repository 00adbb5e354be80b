import { abs } from '../algebra/functions.js';
import type { Complex, FloatingScalars } from '../algebra/scalars.js';
import { modulus } from '../algebra/scale.js';
import { NoAnswerError, PerlindError, unless } from '../base/errors.js';
import { evaluatePrinted, type Scope } from '../model/evaluate.js';
import { doubles } from '../numeric/doubles.js';
import { preciseScalars } from '../numeric/precise.js';
import { evaluateQuantity, quantityScope } from '../quantities/evaluate.js';
import type { Presentation } from '../simplify/present.js';
import { countUnknowns } from '../stationary/floating.js';
import { seededRandom } from '../symbolic/modular.js';
import type { Expression } from '../syntax/expression.js';
import type { Formula } from '../syntax/parse.js';
import type { Arithmetic } from '../system/arithmetic.js';
import { doubleArithmetic, preciseArithmetic } from '../system/floating-arithmetic.js';
import type { ExactProblem } from './exact-problem.js';

/** How far from the model's values a point is looked for, relative to them. */
const DISTANCES = [0.2, 0.2, 0.2, 0.05, 0.05, 0.01, 0.01, 1e-3, 1e-3, 1e-4, 1e-4, 1e-5];
const AGREEMENT = 1e-9;
/** Where doubles disagree, models with up to this many unknowns are solved again with many digits. */
const PRECISE_UNKNOWN_LIMIT = 150;
const DIGITS = 60;
/** A right formula may hold 1 − f for a cold bath. With these digits that is resolved down to the smallest double. */
const MOST_DIGITS = 400;

/**
 * A formula that its own numerical solution contradicts.
 * @internal
 */
export class WithheldError extends NoAnswerError {
  constructor(
    message: string,
    readonly distance: { readonly violation: number; readonly tolerance: number },
  ) {
    super('no-closed-form', message);
  }
}

/**
 * Compares the formulas, as they are printed, with a numerical solution at one point that meets their conditions.
 * The two routes share the physics but none of the algebra. Formulas that fail are withheld.
 * @internal
 */
export function witness(
  exact: ExactProblem,
  presentation: Presentation,
  results: readonly { readonly quantity: Formula; readonly expression: Expression }[],
): void {
  if (presentation.definitions.some(({ expression }) => !expression)) return;
  const point = pointWithin(exact, presentation);
  if (!point) return;
  const compared = <S, M>(arithmetic: Arithmetic<S, M>, scalars: FloatingScalars<S>, chosen: typeof results) => {
    const solved = quantityScope(exact.problem.system(arithmetic, point));
    const printed = printedValues(scalars, presentation, point);
    return chosen.map((result) => ({
      ...result,
      values: [printed(result.expression), evaluateQuantity(solved, result.quantity)].map(scalars.approximate),
    }));
  };
  const differs = ([a, b]: Complex[]): boolean => !(modulus(doubles.sub(a, b)) <= AGREEMENT * modulus(b));
  const doubtful = unless(PerlindError, () => compared(doubleArithmetic(ignore), doubles, results))?.filter(
    ({ values }) => differs(values),
  );
  if (!doubtful?.length || countUnknowns(exact.system.sectors()) > PRECISE_UNKNOWN_LIMIT) return;
  const faultIn = (digits: number) =>
    unless(PerlindError, () => compared(preciseArithmetic(digits, ignore), preciseScalars(digits), doubtful))?.find(
      ({ values }, k) => {
        // What is rounding in both arithmetics shrinks with the digits.
        const noise = 1e-20 * Math.max(...doubtful[k].values.map(modulus));
        return differs(values) && Math.max(...values.map(modulus)) > noise;
      },
    );
  const fault = faultIn(DIGITS) && faultIn(MOST_DIGITS);
  if (!fault) return;
  const where = [...point].map(([name, value]) => `${name}=${value}`).join(', ');
  throw new WithheldError(
    `the closed form of ${fault.quantity.text.trim()} gives ${fault.values[0].re}, but the numerical solution ` +
      `${fault.values[1].re} (at ${where}), so it is withheld. This is a fault in perlind: please report the model`,
    {
      violation: modulus(doubles.sub(fault.values[0], fault.values[1])),
      tolerance: AGREEMENT * modulus(fault.values[1]),
    },
  );
}

function ignore(): void {}

function printedValues<S>(
  scalars: FloatingScalars<S>,
  { definitions }: Presentation,
  point: ReadonlyMap<string, number>,
): (expression: Expression) => S {
  const values = new Map([...point].map(([name, value]) => [name, scalars.number(value)]));
  const scope: Scope<S> = { scalars, lookup: (name) => values.get(name), names: () => [] };
  const valueOf = (expression: Expression): S => evaluatePrinted(scope, expression);
  for (const { name, expression } of definitions) values.set(name, valueOf(expression as Expression));
  return valueOf;
}

/** Near the model's values, but without their coincidences. */
function pointWithin({ problem, field }: ExactProblem, presentation: Presentation): Map<string, number> | undefined {
  const home = problem.parameters.symbols.map((name) => [name, field.approximate(field.symbol(name)).re] as const);
  const sizes = home.flatMap(([, value]) => Math.abs(value) || []);
  const smallest = sizes.length > 0 ? Math.min(...sizes) : 1;
  const random = seededRandom(3);
  for (const distance of DISTANCES) {
    const moved = (value: number): number => value + distance * (2 * random() - 1) * (value || smallest);
    const point = new Map(home.map(([name, value]) => [name, Number(moved(value).toPrecision(10))]));
    const holds = unless(PerlindError, () => {
      const valueOf = printedValues(doubles, presentation, point);
      return presentation.conditions.every(({ left, sign, right }) => {
        const gap = doubles.sub(valueOf(left), valueOf(right));
        return (sign === '!=' ? abs(doubles, gap).re : sign === '>' ? gap.re : -gap.re) > 0;
      });
    });
    if (holds) return point;
  }
  return undefined;
}
