import { dualMatrices, dualScalars, type Dual } from '../algebra/dual.js';
import { subtract } from '../algebra/matrices.js';
import { InputError } from '../base/errors.js';
import { applyGenerator, mapGenerator } from '../kinetics/generator.js';
import { diagonaliseDual } from '../spectrum/perturbation.js';
import { netSum, type Arithmetic } from './arithmetic.js';

/** Each derivative triples the work. */
const DERIVATIVE_LIMIT = 6;

const valueOf = <T>({ value }: Dual<T>): T => value;

/** An arithmetic that carries one derivative along. The generator is still factored only once, in the base. */
export function dualArithmetic<S, M>(base: Arithmetic<S, M>): Arithmetic<Dual<S>, Dual<M>> {
  const derivatives = (base.derivatives ?? 0) + 1;
  if (derivatives > DERIVATIVE_LIMIT)
    throw new InputError(
      `derivatives nest deeper than the limit of ${DERIVATIVE_LIMIT}: use series(…) for higher orders`,
    );
  const scalars = dualScalars(base.scalars);
  return {
    scalars,
    derivatives,
    matrices: (sectors) => dualMatrices(base.matrices(sectors), scalars),
    diagonalise: diagonaliseDual(base.scalars, base.diagonalise),
    // `scale` says nothing of the slope's terms. Where a slope can cancel, `netSum` and `cancels` take the terms.
    settle: ({ value, slope }, scale) => ({ value: base.settle(value, scale), slope }),
    netSum(terms) {
      const [value, slope] = (['value', 'slope'] as const).map((part) =>
        netSum(
          base,
          terms.map((term) => term[part]),
        ),
      );
      return { value, slope };
    },
    warn: base.warn,
    stationary(problem, sectors) {
      const matrices = base.matrices(sectors);
      const plain = base.stationary(
        { ...problem, matrices, generator: mapGenerator(problem.generator, valueOf, valueOf) },
        sectors,
      );
      // (𝓛 + ε𝓛′)(X + εX′) = source gives 𝓛X′ = source′ − 𝓛′X.
      const withSlope = (value: M, sourceSlope: M): Dual<M> => {
        const change = applyGenerator(problem.matrices, problem.generator, { value, slope: matrices.zero }).slope;
        return { value, slope: plain.respond(subtract(matrices, sourceSlope, change)) };
      };
      return {
        state: withSlope(plain.state, matrices.zero),
        respond: (source) => withSlope(plain.respond(source.value), source.slope),
      };
    },
  };
}
