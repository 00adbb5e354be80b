import type { FloatingScalars } from '../algebra/scalars.js';
import { range } from '../base/collections.js';
import { DriftingStateError, NotUniqueError } from './solver.js';
import type { Tableau } from './tableau.js';

/** An entry with fewer digits left than this, after cancellation, is taken for zero. */
const FEWEST_DIGITS = 4;
/** Doubles are trusted while ten digits are left. */
export const TOLERATED_LOSS = 6;

/** Which slot of the real form each row, or each column, of the tableau now holds. */
class Order {
  readonly slotAt: Int32Array;
  readonly placeOf: Int32Array;

  constructor(size: number) {
    this.slotAt = new Int32Array(size);
    this.placeOf = new Int32Array(size);
  }

  put(slot: number, place: number): void {
    this.slotAt[place] = slot;
    this.placeOf[slot] = place;
  }

  swap(a: number, b: number): void {
    const slot = this.slotAt[a];
    this.put(this.slotAt[b], a);
    this.put(slot, b);
  }
}

/**
 * Gaussian elimination of a generator in real form, which finds its rank and keeps small populations accurate.
 * The coherences go first, and leave a rate equation. There each diagonal entry is taken as minus the sum of its
 * column, as the conserved trace demands, so that nothing is subtracted (Grassmann, Taksar and Heyman 1985).
 * Each pivot is moved to the last open row and column. The tableau may be filled and eliminated again and again.
 */
export class Elimination<S> {
  private readonly rows: Order;
  private readonly columns: Order;
  /** The open rows that are populations. */
  private readonly states: Int32Array;
  private readonly losses: Float64Array;
  private readonly rounding: number;
  private readonly nothing: number;
  private readonly noLoss: number;
  private readonly tolerated: number;
  /** log₁₀ of the largest error in a population that cancelled. */
  populationError = -Infinity;
  private open = 0;
  private readonly pivot = { row: -1, column: -1, measure: NaN };
  /** Measures, of which the getters give the decades. */
  private readonly worst = { pivotLoss: NaN, populationLoss: NaN, pivot: NaN };

  constructor(
    private readonly scalars: FloatingScalars<S>,
    private readonly tableau: Tableau<S>,
    private readonly populations: number,
  ) {
    this.rows = new Order(tableau.size);
    this.columns = new Order(tableau.size);
    this.states = new Int32Array(populations);
    this.losses = new Float64Array(populations);
    this.rounding = tableau.measureOf(scalars.digits - FEWEST_DIGITS);
    this.nothing = tableau.measureOf(-Infinity);
    this.noLoss = tableau.measureOf(0);
    this.tolerated = tableau.measureOf(TOLERATED_LOSS);
  }

  /** The most digits that a pivot lost to cancellation. */
  get lostDigits(): number {
    return this.tableau.decadesOf(this.worst.pivotLoss);
  }

  /** The most digits that a population lost, relative to its own size. */
  get lostInPopulations(): number {
    return this.tableau.decadesOf(this.worst.populationLoss);
  }

  /** log₁₀ of the smallest pivot. */
  get smallestPivot(): number {
    return this.tableau.decadesOf(this.worst.pivot);
  }

  /** Eliminates, and finds the null vector whose populations add up to 1. `unknown` reads it. */
  run(): this {
    const { rows, columns, populations, worst } = this;
    const { size } = this.tableau;
    for (let slot = 0; slot < size; slot++) {
      rows.put(slot, slot);
      columns.put(slot, slot);
    }
    this.open = size;
    worst.pivotLoss = worst.populationLoss = this.noLoss;
    worst.pivot = Infinity;

    for (let slot = size - 1; slot >= populations; slot--) {
      for (let row = this.open - 1; row >= 0; row--)
        if (rows.slotAt[row] >= populations) this.consider(row, columns.placeOf[slot]);
      this.eliminateBest();
    }
    // The state that is left fastest goes first, so the last one is the most stable.
    do this.balanceStates();
    while (this.eliminateBest());
    // What is left are undamped coherences, or states that only such coherences join.
    while (this.open > 1) {
      this.balanceStates();
      for (const row of range(this.open)) for (const column of range(this.open)) this.consider(row, column);
      if (!this.eliminateBest()) throw new NotUniqueError(this.open);
    }
    this.findNullVector();
    return this;
  }

  /** Of the vector found last. */
  unknown(slot: number): S {
    return this.tableau.get(this.tableau.size, this.columns.placeOf[slot]);
  }

  /** Finds some solution for a source whose populations add up to 0. `unknown` reads it. */
  solve(source: (slot: number) => S): void {
    const { tableau } = this;
    const { size } = tableau;
    for (let row = 0; row < size; row++) tableau.set(size, row, source(this.rows.slotAt[row]));
    for (let last = size - 1; last > 0; last--) tableau.reduce(last);
    tableau.set(size, 0, this.scalars.zero);
    for (let row = 1; row < size; row++) tableau.substitute(row);
  }

  private findNullVector(): void {
    const { scalars, tableau, populations, losses, worst } = this;
    const { size } = tableau;
    const { slotAt, placeOf } = this.columns;
    for (let row = 0; row < size; row++) {
      tableau.set(size, row, row === 0 ? scalars.one : scalars.zero);
      if (row > 0) tableau.substitute(row);
      if (slotAt[row] < populations) losses[slotAt[row]] = row > 0 ? tableau.substitutionLoss(row) : this.noLoss;
    }
    let [trace, negative, error] = [scalars.zero, scalars.zero, -Infinity];
    for (let slot = 0; slot < populations; slot++) {
      if (losses[slot] > this.tolerated) error = Math.max(error, this.errorOf(slot));
      if (losses[slot] > this.rounding) tableau.set(size, placeOf[slot], scalars.zero);
      if (losses[slot] > worst.populationLoss) worst.populationLoss = losses[slot];
      const population = this.unknown(slot);
      trace = scalars.add(trace, population);
      if (scalars.sign(population) < 0) negative = scalars.add(negative, population);
    }
    if (scalars.isZero(trace)) throw new DriftingStateError();
    this.populationError = error;
    if (error > -Infinity) {
      this.populationError -= scalars.logMagnitude(trace);
      // The population that cancelled may have been the largest.
      worst.pivotLoss = Math.max(worst.pivotLoss, tableau.measureOf(scalars.digits + this.populationError));
    }
    if (!scalars.isZero(negative)) {
      const loss = tableau.measureOf(scalars.logMagnitude(negative) - scalars.logMagnitude(trace));
      if (loss > this.rounding) throw new DriftingStateError();
      worst.pivotLoss = Math.max(worst.pivotLoss, loss);
    }
    for (let place = 0; place < size; place++) tableau.set(size, place, scalars.div(tableau.get(size, place), trace));
  }

  /** As a power of ten: the rounding of a population's terms, or all of it if it is to be taken for zero. */
  private errorOf(slot: number): number {
    const { scalars, losses } = this;
    const size = scalars.logMagnitude(this.unknown(slot));
    if (size === -Infinity) return size;
    const rounding = size + this.tableau.decadesOf(losses[slot]) - scalars.digits;
    return losses[slot] > this.rounding ? Math.max(size, rounding) : rounding;
  }

  /** Sets the diagonal entries of the open populations from their columns, and considers them as pivots. */
  private balanceStates(): void {
    const { rows, columns, states, open } = this;
    let count = 0;
    for (let row = 0; row < open; row++) if (rows.slotAt[row] < this.populations) states[count++] = row;
    for (let k = 0; k < count; k++) {
      const column = columns.placeOf[rows.slotAt[states[k]]];
      if (column >= open) continue;
      this.tableau.balance(states[k], column, states, count);
      this.consider(states[k], column);
    }
  }

  /** The next pivot is the largest candidate that is more than rounding. */
  private consider(row: number, column: number): void {
    const { tableau, pivot } = this;
    const measure = tableau.measure(row, column);
    if (!(measure > (pivot.row < 0 ? this.nothing : pivot.measure))) return;
    if (!(tableau.cancellation(row, column) < this.rounding)) return;
    pivot.row = row;
    pivot.column = column;
    pivot.measure = measure;
  }

  /** Says whether there was a pivot. */
  private eliminateBest(): boolean {
    const { tableau, pivot, worst } = this;
    const { row, column } = pivot;
    if (row < 0) return false;
    pivot.row = -1;
    worst.pivotLoss = Math.max(worst.pivotLoss, tableau.cancellation(row, column));
    worst.pivot = Math.min(worst.pivot, pivot.measure);
    const last = --this.open;
    if (row !== last) {
      tableau.swapRows(row, last);
      this.rows.swap(row, last);
    }
    if (column !== last) {
      tableau.swapColumns(column, last);
      this.columns.swap(column, last);
    }
    tableau.eliminate(last);
    return true;
  }
}
