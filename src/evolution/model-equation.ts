import { sparseEntries, type Sparse } from '../algebra/sparse.js';
import type { Complex } from '../algebra/scalars.js';
import { groupBy } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import type { Generator } from '../kinetics/generator.js';
import { findSectors } from '../spectrum/sectors.js';
import { countUnknowns } from '../stationary/floating.js';
import { RealForm } from '../stationary/real-form.js';
import { DriftingStateError, NotUniqueError } from '../stationary/solver.js';
import type { System } from '../system/system.js';
import { driveTerms, type DriveTerm } from './drive.js';
import type { LinearEquation, LinearMap } from './equation.js';
import { initialState } from './initial.js';
import { packedMaps } from './packed-map.js';
import { preciseMap } from './precise-map.js';
import { DENSE_LIMIT } from './steady-flow.js';

/** A map with more elements than this is applied as products of operators, and never formed. */
const ELEMENT_LIMIT = 3e6;
/** A step holds some fifty vectors of this length. */
const UNKNOWN_LIMIT = 1_100_000;

/** A model's master equation on the real unknowns of ρ. */
export interface ModelEquation<M> {
  readonly equation: LinearEquation;
  readonly initial: Float64Array;
  toOperator(vector: Float64Array): M;
  /** H_ext(t), in the system's basis. */
  driveAt(time: number): M;
}

function checkSize(unknowns: number): void {
  if (unknowns <= UNKNOWN_LIMIT) return;
  const cause = `the evolution has ${unknowns} unknowns, past the limit of ${UNKNOWN_LIMIT}`;
  throw new NoAnswerError('over-budget', `${cause}: use fewer modes or Fock states, or "max_particles"`);
}

/** `hidden` gives the stationary state where only more digits find it unique. */
export function modelEquation<M>(system: System<Complex, M>, hidden?: () => M | undefined): ModelEquation<M> {
  // A drive or an initial state can only add to these.
  checkSize(system.unknowns());
  const [matrices, basis] = [system.matrices(), system.basis()];
  const drive = driveTerms(system);
  const start = system.model.initial && initialState(system, system.model.initial);
  const groups = coherentGroups(system, drive, start);
  const size = countUnknowns(groups);
  checkSize(size);
  const formOf = (generator: Generator<Complex, M>): RealForm<Complex, M> =>
    new RealForm({ matrices, generator, groups, labels: basis.labels });
  const form = formOf(system.generator());
  const toVector = (operator: M): Float64Array => Float64Array.from(form.toVector(operator), ({ re }) => re);
  const toOperator = (vector: Float64Array): M => form.toOperator(Array.from(vector, (re) => ({ re, im: 0 })));

  const packed = packedMaps(matrices, groups, form.slots);
  const mapOf = (generator: Generator<Complex, M>): LinearMap => {
    const [map, elements] = [packed(generator), countElements(system, generator, groups)];
    // Only a small equation has other uses for its entries than to be applied.
    if (elements > ELEMENT_LIMIT || (size > DENSE_LIMIT && elements > map.cost)) return map;
    return { ...map, entries: (add) => formOf(generator).assemble((row, column, value) => add(row, column, value.re)) };
  };
  const driven = drive.map(({ operator, signal }) => {
    const hamiltonian = basis.represent(operator);
    return { hamiltonian, signal, map: mapOf({ hamiltonian, jumps: [], drift: matrices.zero }) };
  });
  const stationary = (): Float64Array | undefined => {
    try {
      return toVector(system.stationary().state);
    } catch (error) {
      if (error instanceof NoAnswerError) return undefined;
      throw error;
    }
  };
  const hiddenLimit = (): Float64Array | undefined => {
    const state = hidden?.();
    return state && toVector(state);
  };
  return {
    equation: {
      size,
      populations: form.populations,
      constant: mapOf(system.generator()),
      driven,
      stationary,
      hiddenLimit,
      // A stationary start that nothing drives only stays.
      ...((start || drive.length > 0) && { precise: (digits) => preciseMap(system, groups, digits) }),
    },
    initial: toVector(start ? basis.represent(start) : (hidden?.() ?? defaultStart(system))),
    toOperator,
    driveAt: (time) =>
      driven.reduce(
        (sum, { hamiltonian, signal }) =>
          matrices.add(sum, matrices.scale({ re: signal.at(time), im: 0 }, hamiltonian)),
        matrices.zero,
      ),
  };
}

function defaultStart<M>(system: System<Complex, M>): M {
  try {
    return system.stationary().state;
  } catch (error) {
    if (!(error instanceof NotUniqueError) || error instanceof DriftingStateError) throw error;
    const cause = `the stationary state is not unique (its space has dimension ${error.dimension}), so it cannot be the start`;
    throw new NoAnswerError('not-unique', `${cause}: add "initial" to the model, as in "initial: ketbra(psi0, psi0)"`);
  }
}

/** The sets of states between which ρ can have coherences: the sectors, joined by the drive and the initial state. */
function coherentGroups<M>(
  system: System<Complex, M>,
  drive: readonly DriveTerm[],
  start?: Sparse<Complex>,
): number[][] {
  const joining = [...drive.map(({ operator }) => operator), ...(start ? [start] : [])].flatMap((operator) =>
    sparseEntries(operator),
  );
  const { size, hasMatter, particles } = system.model.space;
  const sectors = findSectors(
    size,
    [...sparseEntries(system.hamiltonian()), ...joining],
    system.reservoirs().flatMap(({ channels }) => channels.map(({ operator }) => sparseEntries(operator))),
    hasMatter ? particles.map((count) => count % 2) : undefined,
  );
  const sectorOf = new Map(sectors.flatMap((states) => states.map((state) => [state, states] as const)));
  return [...groupBy(system.basis().order, (state) => sectorOf.get(state)).values()];
}

/** How many elements `visitElements` would visit. */
function countElements<M>(
  system: System<Complex, M>,
  { jumps, drift, hamiltonian }: Generator<Complex, M>,
  groups: readonly (readonly number[])[],
): number {
  const { entries } = system.matrices();
  const groupOf = new Map(groups.flatMap((states) => states.map((state) => [state, states] as const)));
  let count = 0;
  for (const jump of jumps) {
    if ('elements' in jump) count += jump.elements.length;
    else {
      const right = groupBy(entries(jump.right), ({ row }) => groupOf.get(row));
      for (const { column } of entries(jump.left)) count += right.get(groupOf.get(column))?.length ?? 0;
    }
  }
  for (const { column } of [...entries(drift), ...entries(hamiltonian)])
    count += 2 * (groupOf.get(column)?.length ?? 0);
  return count;
}
