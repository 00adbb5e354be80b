import { lazy, range } from '../base/collections.js';
import type { Exact, Role } from '../symbolic/atoms.js';
import { attempt } from '../symbolic/budget.js';
import type { Field } from '../symbolic/field.js';
import { termCount } from '../symbolic/fraction.js';
import { solveLinear } from '../symbolic/linear.js';
import { inComplexEntryNames } from './entry-names.js';
import { eliminateRows, type Dependency, type Factorisation, type Row } from './factorise.js';
import { solveStepwise } from './stepwise.js';

/** A value that is this short in full, and as quickly written out, needs no name. Its sign may then be evident. */
const SHORT_TERMS = 12;
const SHORT_STEPS = 20_000;

/**
 * A matrix in closed form. Its rank is that at a generic point, so no hidden zero can pass for a pivot. It is solved
 * in names for its entries, and a long solution gets a name too.
 */
export function factoriseExactly(field: Field, rows: readonly Row<Exact>[], stepwise: boolean): Factorisation<Exact> {
  const { zero, one } = field;
  const { at, scalars } = field.pointForRank(rows.flatMap((row) => [...row.values()]));
  const generic = rows.map((row) => new Map([...row].map(([column, value]) => [column, at(value)])));
  const eliminated = (some: readonly number[]) =>
    eliminateRows(
      { scalars, settle: (value, scale) => (scalars.negligible(value, scale()) ? scalars.zero : value) },
      some.map((row) => generic[row]),
    );
  // A name stands for a real value.
  const named = (value: Exact, role: Role, stem: string): Exact => {
    const [re, im] = [field.re(value), field.im(value)].map((part) => {
      if (stepwise ? field.cancelsUnproved(part) : field.negligible(part)) return zero;
      const inFull =
        stepwise || termCount(part) > SHORT_TERMS ? undefined : attempt(SHORT_STEPS, () => field.unfold(part));
      if (inFull && termCount(inFull) <= SHORT_TERMS) return inFull;
      return termCount(part) > 2 ? field.define(part, role, { stem }) : part;
    });
    return field.add(re, field.mul(field.i, im));
  };

  function solver(matrix: readonly Exact[][]): Factorisation<Exact>['solve'] {
    const entries = lazy(() => inComplexEntryNames(field, matrix.flat()));
    let isNoted = false;
    return (source) => {
      const system = matrix.map((row, j) => [
        ...row.map((_, k) => entries()[j * row.length + k]),
        named(source[j], 'source', 'b'),
      ]);
      const isStepwise = stepwise && system.flat().every((value) => field.isZero(field.im(value)));
      const solved = isStepwise ? undefined : solveLinear(system);
      // It is the same for every source.
      if (solved && !isNoted) field.provisos.matrices.push(solved.determinant);
      isNoted = true;
      const solution = solved?.solution ?? solveStepwise(field, system);
      return solution.map((value) => named(field.reduced(value), stepwise ? 'step' : 'population', 'w'));
    };
  }

  const entryAt = (row: number, column: number): Exact => rows[row].get(column) ?? zero;
  const all = range(rows.length);
  const dependencies = eliminated(all).dependencies.map(({ row, weights }): Dependency<Exact> => {
    const others = [...weights.keys()].filter((other) => other !== row);
    if (others.length === 0) return { row, weights: new Map([[row, one]]) };
    const { pivots } = eliminated(others);
    const found = solver(pivots.map((column) => others.map((other) => entryAt(other, column))))(
      pivots.map((column) => field.neg(entryAt(row, column))),
    );
    return { row, weights: new Map([[row, one], ...others.map((other, k) => [other, found[k]] as const)]) };
  });
  return { dependencies, solve: solver(all.map((row) => all.map((column) => entryAt(row, column)))) };
}
