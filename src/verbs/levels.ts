import { range } from '../base/collections.js';
import { InputError, NoAnswerError } from '../base/errors.js';
import type { Ladder } from '../cascade/ladder.js';
import { refuseCrowdedWell, type OperatingPoint } from '../cascade/operating-point.js';
import { dipole, energyGap } from '../cascade/pairs.js';
import { bandEdgeOf, densityOf, gridOf, windowOf } from '../cascade/profile.js';
import { cascadeProblem } from './cascade-problem.js';
import type { Model } from './open.js';
import { resultOf, type Options, type Result } from './problem.js';

/** A transition is listed if its dipole in nm, or its rate in 1/ps, is at least this. */
const [LEAST_DIPOLE, LEAST_RATE] = [0.05, 1e-3];

/** A Wannier-Stark state of period 0. Its copy in period g lies g periods further on, and g·bias lower. */
export interface Level {
  /** meV */
  readonly energy: number;
  /** ⟨z⟩ in nm */
  readonly centre: number;
  /** This and the lifetime are `null` where the stationary state is out of reach. A warning then says why. */
  readonly population: number | null;
  /** In ps, against scattering to any other state. */
  readonly lifetime: number | null;
}

/** From state `from` of period 0 down to state `to` of period `period`. */
export interface Transition {
  readonly from: number;
  readonly to: number;
  readonly period: number;
  /** meV */
  readonly energy: number;
  /** |⟨from|z|to⟩| in nm */
  readonly dipole: number;
  /** 1/ps */
  readonly phononRate: number;
  readonly impurityRate: number;
}

export interface Levels extends Result {
  /** nm */
  readonly period: number;
  /** kV/cm */
  readonly field: number;
  /** By energy. */
  readonly states: readonly Level[];
  readonly transitions: readonly Transition[];
  /** Without bias, in meV: those that the states are made of, and the next three. */
  readonly minibands: readonly { readonly bottom: number; readonly top: number; readonly bound: boolean }[];
  /** Over period 0 and its surroundings. */
  readonly profile: {
    /** The corners of the conduction band's edge: z in nm, and the energy in meV. */
    readonly bandEdge: readonly (readonly [number, number])[];
    /** nm */
    readonly z: readonly number[];
    /** |ψ|² in 1/nm at each z, for the states of period 0 and the copies that lie near. */
    readonly densities: readonly {
      readonly state: number;
      readonly period: number;
      readonly values: readonly number[];
    }[];
  };
}

function transitionsOf(point: OperatingPoint): Transition[] {
  const { ladder, scattering } = point;
  const [phonons, impurities] = [point.ratesBy('phonons'), point.ratesBy('impurities')];
  return scattering.pairs.list
    .map((pair, k) => ({
      from: pair.row,
      to: pair.column,
      period: pair.shift,
      energy: energyGap(ladder, pair),
      dipole: Math.abs(dipole(ladder, pair)),
      phononRate: phonons[scattering.pairs.mirrors[k]],
      impurityRate: impurities[scattering.pairs.mirrors[k]],
    }))
    .filter((it) => it.energy > 0 && (it.dipole >= LEAST_DIPOLE || it.phononRate + it.impurityRate >= LEAST_RATE))
    .sort((a, b) => a.from - b.from || a.energy - b.energy);
}

function profileOf(ladder: Ladder): Levels['profile'] {
  const window = windowOf(ladder);
  const reach = Math.ceil(-window.first / ladder.minibands.points);
  const densities = range(2 * reach + 1).flatMap((k) =>
    ladder.states.map((_, state) => ({
      state,
      period: k - reach,
      values: densityOf(ladder, state, window, k - reach),
    })),
  );
  return { bandEdge: bandEdgeOf(ladder, window), z: gridOf(ladder, window), densities };
}

/** A cascade's states under bias, with their populations, dipoles and rates, and its band diagram. */
export function levels(model: Model, options: Options = {}): Levels {
  if (!model.device) {
    const cause = 'this is no cascade. For the levels of a model, solve for energy(psi0), energy(psi1), …';
    throw new InputError(cause, { file: model.source.file });
  }
  const problem = cascadeProblem(model.device, options);
  const cascade = problem.simulator.cascade();
  const { spans, bound } = problem.simulator.minibands(cascade);
  refuseCrowdedWell(cascade.structure, spans);
  const ladder = problem.simulator.ladder(cascade);
  let point: OperatingPoint | undefined;
  try {
    point = problem.simulator.point(cascade);
  } catch (error) {
    // The picture often shows what is wrong.
    if (!(error instanceof NoAnswerError)) throw error;
    problem.warnings.add(`there are no populations or rates: ${error.message}`);
  }
  const { period } = ladder.minibands;
  const states = ladder.states.map(({ energy, centre }, k) => ({
    energy,
    centre,
    population: point?.state[point.equation.pairs.diagonal[k]] ?? null,
    lifetime: point && Number.isFinite(1 / point.escapeRate(k)) ? 1 / point.escapeRate(k) : null,
  }));
  return {
    ...resultOf(problem),
    period,
    field: (10 * cascade.bias) / period,
    states,
    transitions: point ? transitionsOf(point) : [],
    minibands: spans.map((span, k) => ({ ...span, bound: k < bound })),
    profile: profileOf(ladder),
  };
}
