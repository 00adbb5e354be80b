import { NoAnswerError } from '../base/errors.js';
import { evaluateQuantity } from '../quantities/evaluate.js';
import type { Exact } from '../symbolic/atoms.js';
import { call, literal, negate, product, quotient, type Expression } from '../syntax/expression.js';
import type { Formula } from '../syntax/parse.js';
import type { ExactProblem } from './exact-problem.js';

/**
 * A quantity as exact values, and its formula from theirs.
 * @internal
 */
export interface ExactQuantity {
  readonly values: readonly Exact[];
  join(written: readonly Expression[]): Expression;
}

function absolute(expression: Expression): Expression {
  return call('abs', expression.kind === 'negate' ? expression.operand : expression);
}

/** The quotient with one bar. */
function over(value: Expression, divisor: Expression): Expression {
  if (value.kind === 'negate') return negate(over(value.operand, divisor));
  return value.kind === 'quotient'
    ? quotient(value.numerator, product([value.denominator, divisor]))
    : quotient(value, divisor);
}

/** A Fano factor keeps its |C₁| where the current can flow either way, so that it holds on both sides of zero bias. */
function undirectedFano({ field, system, scope }: ExactProblem, formula: Formula): ExactQuantity | undefined {
  const { expression } = formula;
  if (expression.kind !== 'call' || expression.name !== 'fano' || expression.args.length !== 1) return undefined;
  const cumulant = (order: number): Exact =>
    evaluateQuantity(scope, {
      ...formula,
      expression: { ...expression, name: 'cumulant', args: [...expression.args, literal(order)] },
    });
  const current = cumulant(1);
  if (field.negligible(current) || field.evidentSign(current)) return undefined;
  // Only a Lindblad equation keeps the variance positive.
  if (!system.method.mayTurnNegative)
    return { values: [system.scalars.div(cumulant(2), current)], join: ([ratio]) => absolute(ratio) };
  field.provisos.nonZero(current);
  return { values: [cumulant(2), current], join: ([variance, flow]) => over(variance, absolute(flow)) };
}

/**
 * The quantities in exact arithmetic. Where some have no answer, the error names those and the others.
 * @internal
 */
export function exactQuantities(exact: ExactProblem, quantities: readonly Formula[]): ExactQuantity[] {
  const outcomes = quantities.map((formula): ExactQuantity | NoAnswerError => {
    try {
      const undirected = undirectedFano(exact, formula);
      return undirected ?? { values: [evaluateQuantity(exact.scope, formula)], join: ([value]) => value };
    } catch (error) {
      if (error instanceof NoAnswerError && error.reason !== 'over-budget') return error;
      throw error;
    }
  });
  const failures = outcomes.filter((outcome) => outcome instanceof NoAnswerError);
  if (failures.length === 0) return outcomes as ExactQuantity[];
  const [failed, others] = [true, false].map((isFailure) =>
    quantities.filter((_, k) => outcomes[k] instanceof NoAnswerError === isFailure).map(({ text }) => text.trim()),
  );
  if (others.length === 0) throw failures[0];
  const causes = [...new Set(failures.map(({ message }) => message))];
  const advice = `Leave out ${failed.join(', ')} to derive ${others.join(', ')}`;
  throw new NoAnswerError(failures[0].reason, [...causes, advice].join('\n'));
}
