import { cached, range } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import type { Precise } from '../numeric/precise.js';
import type { Exact, Hint } from '../symbolic/atoms.js';
import { spend } from '../symbolic/budget.js';
import type { Field } from '../symbolic/field.js';
import * as F from '../symbolic/fraction.js';
import { solveLinear } from '../symbolic/linear.js';
import { inEntryNames } from './entry-names.js';
import { countUnknowns, eliminateDoubles, eliminateScalars } from './floating.js';
import { RealForm, type Slot } from './real-form.js';
import { NotUniqueError, type Stationary, type StationaryProblem } from './solver.js';
import { solveStepwise } from './stepwise.js';
import type { Tableau } from './tableau.js';

/** No closed form of this size has come within any budget, and the test of its rank alone would take long. */
const UNKNOWN_LIMIT = 300;
/** With up to this many real coherences, the populations are written as their Pauli part plus a term in each. */
const FEW_COHERENCES = 2;

/** By row, then by column. */
type Matrix = Map<number, Map<number, Exact>>;

export function checkExact(unknowns: number): void {
  if (unknowns <= UNKNOWN_LIMIT) return;
  const cause = `the state has ${unknowns} unknowns, past the limit of ${UNKNOWN_LIMIT} for a closed form`;
  throw new NoAnswerError('over-budget', `${cause}: use a smaller space, or "solve" for numbers`);
}

/** The stationary state in closed form. Each element of ρ becomes a name, which a result may keep or write out. */
export function solveExactly<M>(field: Field, problem: StationaryProblem<Exact, M>, stepwise: boolean): Stationary<M> {
  checkExact(countUnknowns(problem.groups));
  const form = new RealForm(problem);
  const { slots, populations } = form;
  const raw: Matrix = new Map();
  form.assemble((row, column, value) => {
    const line = cached(raw, row, () => new Map<number, Exact>());
    line.set(column, field.add(line.get(column) ?? field.zero, value));
  });
  for (const line of raw.values()) for (const [column, value] of line) if (field.negligible(value)) line.delete(column);
  checkUnique(field, raw, slots.length, populations);
  let responses = 0;

  function solveFor(source: readonly Exact[], trace: Exact): M {
    const order = field.isZero(trace) ? ++responses : 0;
    const unknowns = reachable(
      raw,
      range(slots.length).filter((slot) => slot < populations || !field.isZero(source[slot])),
    );
    const entries = inEntryNames(
      field,
      unknowns.flatMap((row) => unknowns.map((column) => raw.get(row)?.get(column) ?? field.zero)),
    );
    const system = unknowns.map((slot, row) => [
      ...entries.slice(row * unknowns.length, (row + 1) * unknowns.length),
      F.termCount(source[slot]) > 2 ? field.define(source[slot], 'source', { stem: 'b' }) : source[slot],
    ]);
    // The populations' equations add up to 0, so the longest gives way to the trace.
    const lengths = system.slice(0, populations).map((row) => row.reduce((sum, entry) => sum + F.termCount(entry), 0));
    system[lengths.indexOf(Math.max(...lengths))] = [
      ...unknowns.map((slot) => (slot < populations ? field.one : field.zero)),
      trace,
    ];

    // Lowest terms have about this many, so what is hopeless stops at once.
    const symbols = new Set(entries.flatMap(F.variablesOf)).size;
    if (!stepwise) spend(3 ** Math.min(unknowns.length - populations, symbols));
    const solved = stepwise ? undefined : solveLinear(system);
    const solution = (solved?.solution ?? solveStepwise(field, system)).map((value) => field.reduced(value));
    if (order === 0) {
      const poles = solution.map(({ den }) => den).filter((den) => typeof den !== 'bigint');
      field.provisos.states.push({ determinant: solved?.determinant, poles });
      const empty = range(slots.length).filter((slot) => !unknowns.includes(slot));
      const rest = (): Exact[][] =>
        empty.map((row) => [...empty.map((column) => raw.get(row)?.get(column) ?? field.zero), field.zero]);
      // A coherence that nothing fills is 0 only as long as it decays.
      if (empty.length > 0)
        field.provisos.states.push({ determinant: () => solveLinear(rest()).determinant(), poles: [] });
    }
    const name = (value: Exact, k: number): Exact => {
      if (stepwise ? field.isZero(value) : field.negligible(value)) return field.zero;
      const hint = hintFor(slots[unknowns[k]], problem.labels, order);
      return field.constant(value) === undefined
        ? field.define(value, k < populations ? 'population' : 'coherence', hint)
        : value;
    };
    const coherences: Exact[] = [];
    const isFew = !stepwise && unknowns.length - populations <= FEW_COHERENCES;
    for (const [k, value] of solution.slice(populations).entries()) {
      // Im ρ_ab is often a plain multiple of Re ρ_ab.
      const ratio =
        isFew && k > 0 && !field.isZero(coherences[0]) ? field.div(value, solution[populations]) : undefined;
      coherences.push(
        name(ratio && F.termCount(ratio) <= 3 ? field.mul(ratio, coherences[0]) : value, populations + k),
      );
    }
    const isLayered = isFew && coherences.some((value) => !field.isZero(value)) && isUnique(field, raw, populations);
    const diagonal = isLayered ? givenCoherences(field, system, coherences) : solution.slice(0, populations);
    const vector = slots.map(() => field.zero);
    [...diagonal.map(name), ...coherences].forEach((value, k) => (vector[unknowns[k]] = value));
    return form.toOperator(vector);
  }

  return {
    state: solveFor(
      slots.map(() => field.zero),
      field.one,
    ),
    respond(source) {
      const vector = form.toVector(source).map((value) => (!stepwise && field.negligible(value) ? field.zero : value));
      return vector.every(field.isZero) ? problem.matrices.zero : solveFor(vector, field.zero);
    },
  };
}

/** The populations from their own equations, with the coherences taken as known. */
function givenCoherences(field: Field, system: readonly Exact[][], coherences: readonly Exact[]): Exact[] {
  const populations = system.length - coherences.length;
  const rows = system
    .slice(0, populations)
    .map((row) => [
      ...row.slice(0, populations),
      coherences.reduce(
        (rest, value, k) => field.sub(rest, field.mul(row[populations + k], value)),
        row[system.length],
      ),
    ]);
  return solveLinear(rows).solution.map((value) => field.reduced(value));
}

/** The slots that the equation fills when it starts from these, ascending. The others stay 0. */
function reachable(matrix: Matrix, start: readonly number[]): number[] {
  const found = new Set(start);
  for (const column of found) for (const [row, line] of matrix) if (line.has(column)) found.add(row);
  return [...found].sort((a, b) => a - b);
}

/** p_a for a population, x_ab and y_ab for the parts of a coherence. `order` counts the responses solved so far. */
function hintFor({ a, b, part }: Slot, labels: readonly string[], order: number): Hint {
  const separator = labels[a].length > 1 || labels[b].length > 1 ? '_' : '';
  const element = `ρ_${labels[a]}${separator && ','}${labels[b]}`;
  const stem = { population: 'p', re: 'x', im: 'y' }[part];
  const index = part === 'population' ? labels[a] : `${labels[a]}${separator}${labels[b]}`;
  const meaning = `${{ population: '', re: 'Re ', im: 'Im ' }[part]}${element}`;
  return order ? { stem: `${stem}tilde`, index, meaning: `a response of ${meaning}` } : { stem, index, meaning };
}

/**
 * Throws where the leading block of the generator has more than one null vector. The rank is that at a generic
 * point, where names and roots have their true values, so no hidden zero can pass for a pivot.
 */
function checkUnique(field: Field, matrix: Matrix, size: number, populations: number): void {
  const { at, scalars } = field.pointForRank([...matrix.values()].flatMap((line) => [...line.values()]));
  const filledWith =
    <S>(convert: (value: Precise) => S) =>
    (tableau: Tableau<S>): void => {
      for (const [row, line] of matrix) {
        for (const [column, value] of line)
          if (row < size && column < size) tableau.add(row, column, convert(at(value)));
      }
    };
  try {
    const { lostDigits, smallestPivot } = eliminateDoubles(size, populations, filledWith(scalars.approximate));
    if (lostDigits < 6 && smallestPivot > -12) return;
  } catch (error) {
    if (!(error instanceof NotUniqueError)) throw error;
  }
  eliminateScalars(
    scalars,
    size,
    populations,
    filledWith((value) => value),
  );
}

/** Whether the rate equation between the populations has one stationary state. */
function isUnique(field: Field, matrix: Matrix, populations: number): boolean {
  try {
    checkUnique(field, matrix, populations, populations);
    return true;
  } catch (error) {
    if (error instanceof NotUniqueError) return false;
    throw error;
  }
}
