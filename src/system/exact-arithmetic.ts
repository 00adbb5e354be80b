import { sparseMatrices, type Sparse } from '../algebra/sparse.js';
import { cached } from '../base/collections.js';
import { byComponents, type Eigensystem } from '../spectrum/eigensystem.js';
import { diagonaliseExactly, NoClosedSpectrumError } from '../spectrum/exact.js';
import { symbolicSpectrum } from '../spectrum/unknowns.js';
import { checkExact, solveExactly } from '../stationary/exact.js';
import { factoriseExactly } from '../stationary/factorise-exactly.js';
import { asStep } from '../stationary/stepwise.js';
import type { Exact } from '../symbolic/atoms.js';
import type { Field } from '../symbolic/field.js';
import { keyOf } from '../symbolic/fraction.js';
import type { Arithmetic } from './arithmetic.js';

/** In a chain of definitions, a coefficient of a series gets a name beyond this many terms. */
const STEP_TERMS = 4;

export function exactArithmetic(
  field: Field,
  warn: (message: string) => void,
  options: { readonly symbolicSpectrum?: boolean; readonly stepwise?: boolean } = {},
): Arithmetic<Exact, Sparse<Exact>> {
  const spectra = new Map<string, Eigensystem<Exact>>();
  return {
    scalars: field.noting(),
    warn,
    matrices: (sectors) => sparseMatrices(field, sectors.flat().length),
    diagonalise: byComponents(field, (block) =>
      cached(spectra, block.flat().map(keyOf).join(' '), () => {
        try {
          return diagonaliseExactly(field, block);
        } catch (error) {
          if (error instanceof NoClosedSpectrumError && options.symbolicSpectrum) return symbolicSpectrum(field, block);
          throw error;
        }
      }),
    ),
    settle: (value) => (field.negligible(value) ? field.zero : value),
    mayVanish: (value) => field.mayVanish(value),
    ...(options.stepwise && { abbreviate: (value) => asStep(field, value, STEP_TERMS) }),
    factorise: (rows) => factoriseExactly(field, rows, options.stepwise ?? false),
    admit: checkExact,
    stationary: (problem) => solveExactly(field, problem, options.stepwise ?? false),
  };
}
