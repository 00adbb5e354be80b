import type { Complex } from '../algebra/scalars.js';
import { modulus } from '../algebra/scale.js';
import { PerlindError } from '../base/errors.js';
import { DOUBLE_RANGE } from '../system/enough-digits.js';
import type { Outcome, Problem } from './problem.js';
import type { SweepPlan } from './sweep-plan.js';

/** Fewer than this are worth a warning. */
const PROMISED_DIGITS = 9;

/**
 * A long sweep takes more digits only for a loss that it has measured. This works a few of its points out again with
 * more care, and gives a warning for each column that it finds off without one.
 * @internal
 */
export function spotCheck(plan: SweepPlan): string[] {
  if (plan.care !== 'quick') return [];
  return plan.problems.flatMap((problem) => {
    const found = probes(plan)
      .filter((point) => problem.gainsFromCare?.(plan.given(point)))
      .map((point) => ({ point, digits: digitsHeld(plan, problem, point) }));
    if (found.length === 0) return [];
    return plan.quantities.flatMap((quantity, k) => {
      const { point, digits } = found.reduce((a, b) => (b.digits[k] < a.digits[k] ? b : a));
      if (digits[k] >= PROMISED_DIGITS) return [];
      const held = digits[k] > 0 ? `only ${digits[k]} right digit${digits[k] > 1 ? 's' : ''}` : 'no right digit';
      const finding = `a spot check in high precision at ${plan.describe(point)} finds ${held} in ${quantity}`;
      return `${plan.prefix(problem)}${finding}, and other points may be as poor: add --digits 10`;
    });
  });
}

/** The corners, where the scales are furthest apart, and a point inside. It is off the middle, which symmetry may spare. */
function probes({ varied }: SweepPlan): number[][] {
  const [xs, ys] = varied.map(({ at, count }) => [...new Set([at(0), at(count - 1)])]);
  const inside = varied.map(({ at, count }) => at(Math.floor(0.4 * count)));
  return [...xs.flatMap((x) => ys?.map((y) => [x, y]) ?? [[x]]), inside];
}

/** By quantity. A point that has warned of its own accuracy needs no second warning. */
function digitsHeld(plan: SweepPlan, problem: Problem, point: readonly number[]): number[] {
  const quick = plan.outcomes(problem, plan.formulas, point, 'quick');
  const said = [...problem.warnings];
  const checked = plan.outcomes(problem, plan.formulas, point, 'spot');
  const hasWarned = said.some((warning) => !problem.warnings.has(warning) && warning.includes('digits'));
  return checked.map((right, k) => (hasWarned ? Infinity : sharedDigits(quick[k], right)));
}

function sharedDigits(value: Outcome, right: Outcome): number {
  if (value instanceof PerlindError) return Infinity;
  if (right instanceof PerlindError) return 0;
  const [a, b] = [value, right].map((z): Complex => (typeof z === 'number' ? { re: z, im: 0 } : z));
  const error = modulus({ re: a.re - b.re, im: a.im - b.im });
  return error < 10 ** -DOUBLE_RANGE ? Infinity : Math.floor(Math.log10(modulus(b) / error));
}
