import type { Matrices, Sectors } from '../algebra/matrices.js';
import type { FloatingScalars } from '../algebra/scalars.js';
import type { Sparse } from '../algebra/sparse.js';
import { NoAnswerError } from '../base/errors.js';
import { applyGenerator, mapGenerator } from '../kinetics/generator.js';
import { preciseScalars, type Precise } from '../numeric/precise.js';
import { checkUnknowns } from '../stationary/choice.js';
import { countUnknowns } from '../stationary/floating.js';
import type { Stationary, StationaryProblem } from '../stationary/solver.js';
import type { Arithmetic } from '../system/arithmetic.js';
import { doubleArithmetic, preciseArithmetic } from '../system/floating-arithmetic.js';

/** Elimination in many digits costs n³: it is quicker up to the first size, and still bearable at the second. */
const UNKNOWNS = { quick: 30, bearable: 200 };
/** The digits that each step must gain. */
const GAIN = 3;

type Operator = Sparse<Precise>;

function converted<S, M, T, N>(from: Matrices<S, M>, to: Matrices<T, N>, scalar: (value: S) => T): (operator: M) => N {
  return (operator) =>
    to.fromEntries(from.entries(operator).map((entry) => ({ ...entry, value: scalar(entry.value) })));
}

/** Solves in doubles, and corrects the solution by its residual in many digits until all of those hold. */
function refined(
  scalars: FloatingScalars<Precise>,
  problem: StationaryProblem<Precise, Operator>,
  sectors: Sectors,
): Stationary<Operator> {
  const { matrices, generator } = problem;
  const arithmetic = doubleArithmetic(() => undefined);
  const coarse = arithmetic.matrices(sectors);
  const down = converted(matrices, coarse, scalars.approximate);
  const up = converted(coarse, matrices, ({ re, im }) =>
    scalars.add(scalars.number(re), scalars.mul(scalars.i, scalars.number(im))),
  );
  const rounded = mapGenerator(generator, scalars.approximate, down);
  const solver = arithmetic.stationary({ ...problem, matrices: coarse, generator: rounded }, sectors);
  const groupOf = new Map(problem.groups.flatMap((group) => group.map((state) => [state, group] as const)));
  const sizeOf = (operator: Operator): number =>
    matrices.entries(operator).reduce((most, { value }) => Math.max(most, scalars.logMagnitude(value)), -Infinity);
  const minus = (a: Operator, b: Operator): Operator => matrices.add(a, matrices.scale(scalars.neg(scalars.one), b));

  function solve(start: Operator, source: Operator): Operator {
    for (let [solution, last] = [start, Infinity]; ;) {
      const entries = matrices.entries(minus(source, applyGenerator(matrices, generator, solution)));
      const residual = matrices.fromEntries(
        entries.filter(({ row, column }) => groupOf.get(row) === groupOf.get(column)),
      );
      if (sizeOf(residual) === -Infinity) return solution;
      // Scaled to near 1, since doubles do not reach that far down.
      const unit = scalars.number(`1e${Math.round(sizeOf(residual))}`);
      const step = matrices.scale(
        unit,
        up(solver.respond(down(matrices.scale(scalars.div(scalars.one, unit), residual)))),
      );
      // Rounding must not leave a part that is not Hermitian, which no later step would see.
      solution = matrices.add(
        solution,
        matrices.scale(scalars.number(0.5), matrices.add(step, matrices.adjoint(step))),
      );
      if (sizeOf(step) <= sizeOf(solution) + 2 * GAIN - scalars.digits) return solution;
      if (sizeOf(step) > last - GAIN)
        throw new NoAnswerError(
          'not-converged',
          'the stationary state is too nearly degenerate for a model this large',
        );
      last = sizeOf(step);
    }
  }

  const guess = up(solver.state);
  const found = solve(matrices.add(guess, matrices.adjoint(guess)), matrices.zero);
  const state = matrices.scale(scalars.div(scalars.one, matrices.trace(found)), found);
  return {
    state,
    respond(source) {
      const response = solve(matrices.zero, source);
      return minus(response, matrices.scale(matrices.trace(response), state));
    },
  };
}

/** Arithmetic in many digits that also reaches large models. */
export function refinedArithmetic(digits: number): Arithmetic<Precise, Operator> {
  const direct = preciseArithmetic(digits, () => undefined);
  return {
    ...direct,
    admit: checkUnknowns,
    stationary(problem, sectors) {
      const unknowns = countUnknowns(problem.groups);
      try {
        if (unknowns > UNKNOWNS.quick) return refined(preciseScalars(digits), problem, sectors);
      } catch (error) {
        if (!(error instanceof NoAnswerError) || unknowns > UNKNOWNS.bearable) throw error;
      }
      return direct.stationary(problem, sectors);
    },
  };
}
