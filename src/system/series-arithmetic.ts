import { sparseMatrices, type Sparse } from '../algebra/sparse.js';
import { eliminateSeries } from '../series/elimination.js';
import { factoriseSeries } from '../series/factorise.js';
import { UNITY } from '../series/orders.js';
import { SeriesRing, type Coefficients, type Series } from '../series/ring.js';
import { seriesScalars } from '../series/scalars.js';
import { diagonaliseSeries } from '../series/spectrum.js';
import { byComponents } from '../spectrum/eigensystem.js';
import { NotUniqueError } from '../stationary/solver.js';
import { checkTraced, tracedRows } from '../stationary/traced-rows.js';
import { factorise, netSum, type Arithmetic } from './arithmetic.js';

export function coefficientsOf<S, M>(base: Arithmetic<S, M>): Coefficients<S> {
  return {
    scalars: base.scalars,
    settle: base.settle,
    netSum: (terms) => netSum(base, terms),
    abbreviate: (value) => base.abbreviate?.(value) ?? value,
    mayVanish: (value) => base.mayVanish?.(value) ?? false,
  };
}

/**
 * An arithmetic of series with coefficients in `base`. The energies have `spectrumDepth` terms, which may be more than
 * the ring's: telling which of them are equal takes many, and they cost little.
 */
export function seriesArithmetic<S, M>(
  base: Arithmetic<S, M>,
  ring: SeriesRing<S>,
  spectrumDepth: number,
  warn: (message: string) => void,
): Arithmetic<Series<S>, Sparse<Series<S>>> {
  const scalars = seriesScalars(ring);
  const diagonalise = diagonaliseSeries(new SeriesRing(ring.expansion, spectrumDepth), base.diagonalise);
  const arithmetic: Arithmetic<Series<S>, Sparse<Series<S>>> = {
    scalars,
    warn,
    matrices: (sectors) => sparseMatrices(scalars, sectors.flat().length),
    diagonalise: byComponents(scalars, (block) => {
      const { values, vectors } = diagonalise(block);
      return { values, vectors: vectors.map((vector) => vector.map((entry) => ring.truncated(entry, ring.depth))) };
    }),
    settle(value, scale) {
      if (!ring.isFixed(value)) return value.rest || ring.leading(value) ? value : ring.zero;
      return ring.term(base.settle(ring.coefficient(value, UNITY), scale));
    },
    factorise: (rows) =>
      (ring.expansion.eliminates && eliminateSeries(ring, rows)) ||
      factoriseSeries(ring, (leading) => factorise(base, leading), rows),
    admit: checkTraced,
    stationary(problem) {
      const { rows, solve } = tracedRows(arithmetic, problem, scalars.zero);
      const factorisation = factorise(arithmetic, rows);
      if (factorisation.dependencies.length > 0) throw new NotUniqueError(factorisation.dependencies.length + 1);
      return {
        state: solve(factorisation, problem.matrices.zero, scalars.one),
        respond: (source) => solve(factorisation, source, scalars.zero),
      };
    },
  };
  return arithmetic;
}
