import { total } from '../algebra/functions.js';
import type { Complex, FloatingScalars, Scalars } from '../algebra/scalars.js';
import { withDoubles } from '../numeric/workspace.js';
import { doubles } from '../numeric/doubles.js';
import { DoubleTableau } from './double-tableau.js';
import { Elimination } from './elimination.js';
import { RealForm } from './real-form.js';
import type { Stationary, StationaryProblem } from './solver.js';
import { scalarTableau, type Tableau } from './tableau.js';

/** How many digits a solution cost. */
export interface Losses {
  /** Of the state as a whole. */
  readonly lostDigits: number;
  /** The most that a population lost, relative to its own size. */
  readonly lostInPopulations: number;
  /** log₁₀ of the largest error in a population that cancelled. */
  readonly populationError: number;
  /** log₁₀ of the slowest rate that was divided by. */
  readonly smallestPivot: number;
}

export type Solved<M> = Stationary<M> & { readonly losses: Losses };

export function countUnknowns(groups: readonly (readonly number[])[]): number {
  return groups.reduce((count, group) => count + group.length ** 2, 0);
}

/** From the null vector of the real form, and a way to find some solution for a source. */
export function stationaryOfVectors<S, M>(
  scalars: Scalars<S>,
  form: RealForm<S, M>,
  state: readonly S[],
  solve: (source: readonly S[]) => S[],
): Stationary<M> {
  return {
    state: form.toOperator(state),
    respond(source) {
      const solution = solve(form.toVector(source));
      const trace = total(scalars, solution.slice(0, form.populations));
      return form.toOperator(solution.map((entry, slot) => scalars.sub(entry, scalars.mul(trace, state[slot]))));
    },
  };
}

/** Eliminates the matrix that `fill` adds up, in any rounding arithmetic. */
export function eliminateScalars<S>(
  scalars: FloatingScalars<S>,
  size: number,
  populations: number,
  fill: (tableau: Tableau<S>) => void,
): Elimination<S> {
  const tableau = scalarTableau(scalars, size);
  fill(tableau);
  return new Elimination(scalars, tableau, populations).run();
}

/** The same in doubles, on the kernels. */
export function eliminateDoubles(
  size: number,
  populations: number,
  fill: (tableau: DoubleTableau) => void,
): Elimination<Complex> {
  return withDoubles((workspace) => {
    const tableau = new DoubleTableau(workspace, size);
    fill(tableau);
    const elimination = new Elimination(doubles, tableau, populations).run();
    tableau.keep();
    return elimination;
  });
}

/** The stationary state by one of these two. */
export function solveByElimination<S, M>(
  problem: StationaryProblem<S, M>,
  eliminate: (size: number, populations: number, fill: (tableau: Tableau<S>) => void) => Elimination<S>,
): Solved<M> {
  const form = new RealForm(problem);
  const elimination = eliminate(form.slots.length, form.populations, (tableau) =>
    form.assemble((row, column, value) => tableau.add(row, column, value)),
  );
  const unknowns = (): S[] => form.slots.map((_, slot) => elimination.unknown(slot));
  const stationary = stationaryOfVectors(problem.matrices.scalars, form, unknowns(), (source) => {
    elimination.solve((slot) => source[slot]);
    return unknowns();
  });
  return { ...stationary, losses: elimination };
}
