import type { Sectors } from '../algebra/matrices.js';
import type { Complex } from '../algebra/scalars.js';
import { NoAnswerError } from '../base/errors.js';
import type { Generator } from '../kinetics/generator.js';
import type { Blocks } from '../numeric/blocks.js';
import { withDoubles, type Workspace } from '../numeric/workspace.js';
import type { Solved } from './floating.js';
import { PackedGenerator } from './packed-generator.js';
import { Packing } from './packing.js';
import { RateEquation } from './rate-equation.js';
import { largestOf, ROUNDING_RESIDUAL, ScaledEquations, type Prepared, type Refined } from './refinement.js';
import { NotUniqueError } from './solver.js';

/** A solution has converged when its residual is within this factor of what rounding leaves. */
const CONVERGED = 300;
/** The residual per equation that usually gives twelve digits. Where it does not, the iteration goes on to rounding. */
const FIRST_RESIDUAL = 3e-14;
const WANTED_ERROR = 2e-12;
/** The probe's residual must fall below this, which is also the chance that a second stationary state goes unseen. */
const PROBE_RESIDUAL = 1e-4;
/** Weights are set again where an unknown exceeds its weight by this factor. */
const OVERSHOOT = 100;
const REWEIGHTINGS = 4;
/** Below this a population has no relative accuracy. Products of weights and rates must stay in range. */
const SMALLEST_WEIGHT = 1e-200;
const WEIGHT_FLOOR = 1e-4;
/** A population below this part of its weight keeps fewer than ten digits. */
const FAINT = 1e-5;
const WORST_ERROR = 1e-4;

export interface Iterated extends Solved<Blocks> {
  readonly iterations: number;
  /** The absolute error of the populations that keep fewer than ten digits, or 0 if there is none such. */
  readonly uncertainty: number;
}

export class StalledError extends NoAnswerError {
  constructor(cause: string) {
    super('not-converged', `the iterative solver did not converge: ${cause}`);
  }
}

function prepare(workspace: Workspace<Float64Array>, generator: PackedGenerator): Prepared {
  const { length, states, populations } = generator.packing;
  const diagonal = generator.diagonal();
  const rates = new RateEquation(workspace, states, (add) => generator.eachRate(diagonal, add));
  const unit = largestOf(rates.outflows) || 1;
  const [sizes, phaseRe, phaseIm] = [0, 1, 2].map(() => new Float64Array(length));
  const { rows, columns } = generator.packing;
  for (let place = 0; place < length; place++) {
    // A coherence that the diagonal does not damp still decays with its two states.
    const outflow = rates.outflows[rows[place]] + rates.outflows[columns[place]];
    const re = Math.min(diagonal.re[place], -outflow / 2) || -unit;
    const im = diagonal.im[place];
    const larger = Math.max(-re, Math.abs(im));
    sizes[place] = larger * Math.sqrt((re / larger) ** 2 + (im / larger) ** 2);
    phaseRe[place] = re / sizes[place];
    phaseIm[place] = -im / sizes[place];
  }
  populations.forEach((place, rank) => (sizes[place] = rates.outflows[rank] || unit));
  let cancellation = 1;
  for (let place = 0, { damping } = generator; place < length; place++) {
    const terms = Math.abs(damping[rows[place]]) + Math.abs(damping[columns[place]]);
    if (place !== populations[rates.ground]) cancellation = Math.max(cancellation, terms / sizes[place]);
  }
  return { generator, rates, sizes, phaseRe, phaseIm, unit, cancellation };
}

/** Seeded, so that an answer never depends on chance. Each is a sum of two uniform numbers, with variance 1. */
function noise(length: number): Float64Array {
  const values = new Float64Array(length);
  for (let k = 0, state = 0x2545f491; k < 2 * length; k++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    values[k >> 1] += (state / 2 ** 31) * Math.sqrt(1.5);
  }
  return values;
}

/** The residual per equation, relative to the largest unknown. */
function relativeResidual({ residual, solution }: Refined): number {
  return residual / Math.sqrt(solution.length) / largestOf(solution);
}

const hasConverged = (refined: Refined): boolean => relativeResidual(refined) <= CONVERGED * ROUNDING_RESIDUAL;

function stalled(refined: Refined, steps = refined.steps): StalledError {
  const residual = relativeResidual(refined);
  const size = Number.isFinite(residual) ? `the residual is ${residual.toExponential(1)}` : 'nothing is gained';
  return new StalledError(`${size} after ${steps} iteration${steps === 1 ? '' : 's'}`);
}

/** Weights that are at least the populations of a scaled solution, and that bound its coherences. */
function raisedWeights({ length, rows }: Packing, weights: Float64Array, solution: Float64Array): Float64Array {
  const factors = weights.map(() => 1);
  for (let place = 0; place < length; place++)
    factors[rows[place]] = Math.max(factors[rows[place]], Math.abs(solution[place]));
  return weights.map((weight, rank) => Math.min(1, weight * factors[rank]));
}

/**
 * The weights to try, best first: the populations of the rate equation, then those with a floor in each sector, then
 * with one for all. Redfield's equation fills states at low temperature that its rates leave empty.
 */
function* weightsToTry({ sectors, firstRanks }: Packing, populations: Float64Array): Iterable<Float64Array> {
  const own = populations.map((population) => Math.max(population, SMALLEST_WEIGHT));
  yield own;
  const bySector = own.slice();
  sectors.forEach(({ length }, sector) => {
    const part = bySector.subarray(firstRanks[sector], firstRanks[sector] + length);
    const floor = WEIGHT_FLOOR * largestOf(part);
    part.forEach((weight, k) => (part[k] = Math.max(weight, floor)));
  });
  if (bySector.some((weight, k) => weight > OVERSHOOT * own[k])) yield bySector;
  const floor = WEIGHT_FLOOR * largestOf(own);
  if (bySector.some((weight) => OVERSHOOT * weight < floor)) yield own.map((weight) => Math.max(weight, floor));
}

/**
 * The stationary state without forming the generator: GMRES, preconditioned with the rate equation on the populations
 * and the diagonal on the coherences. A second solve, for a random right side, can only converge if the state is
 * unique, and the size of its solution tells how many digits the equations cost. `maxSteps` holds for each solve.
 */
export function solveIteratively(
  sectors: Sectors,
  hasCoherences: boolean,
  plain: Generator<Complex, Blocks>,
  maxSteps: number,
): Iterated {
  const generator = new PackedGenerator(new Packing(sectors, hasCoherences), plain);
  return withDoubles((workspace) => {
    const prepared = prepare(workspace, generator);
    let failure: StalledError | undefined;
    for (const weights of weightsToTry(generator.packing, prepared.rates.populations)) {
      try {
        return withDoubles(() => solveWith(prepared, workspace, weights, maxSteps));
      } catch (error) {
        if (!(error instanceof StalledError)) throw error;
        failure ??= error;
      }
    }
    throw failure;
  });
}

function solveWith(
  prepared: Prepared,
  workspace: Workspace<Float64Array>,
  weights: Float64Array,
  maxSteps: number,
): Iterated {
  const { packing } = prepared.generator;
  const { top } = workspace;
  let equations = new ScaledEquations(prepared, workspace, weights);
  const guess = new Float64Array(packing.length);
  prepared.rates.populations.forEach((value, rank) => (guess[packing.populations[rank]] = value / weights[rank]));
  const rootOfCount = Math.sqrt(packing.length);
  const refine = (goal: number, limit: number, start: Float64Array): Refined =>
    equations.refine(equations.rightSide(undefined, 1), goal * rootOfCount, limit, start);
  let found = refine(FIRST_RESIDUAL, maxSteps, guess);
  let { steps } = found;
  for (let round = 0; round < REWEIGHTINGS && steps < maxSteps && largestOf(found.solution) > OVERSHOOT; round++) {
    const state = equations.rescaled(found.solution, 1);
    weights = raisedWeights(packing, weights, found.solution);
    workspace.top = top;
    equations = new ScaledEquations(prepared, workspace, weights);
    found = refine(FIRST_RESIDUAL, maxSteps - steps, equations.rescaled(state, -1));
    steps += found.steps;
  }
  if (!hasConverged(found) || largestOf(found.solution) > OVERSHOOT) throw stalled(found, steps);

  const probe = equations.refine(noise(packing.length), PROBE_RESIDUAL, maxSteps);
  if (!(probe.residual <= PROBE_RESIDUAL)) throw whyProbeFailed(equations, found, maxSteps);
  const amplification = largestOf(probe.solution);
  const errorOf = ({ residual }: Refined): number =>
    amplification * Math.max(residual / rootOfCount, 1e-16 * prepared.cancellation);
  if (errorOf(found) > WANTED_ERROR) {
    found = refine(0, maxSteps - steps, found.solution);
    steps += found.steps;
  }
  const [{ solution }, error] = [found, errorOf(found)];
  if (error > WORST_ERROR) throw new StalledError('the stationary state is so nearly degenerate that no digit is sure');

  let uncertainty = 0;
  packing.populations.forEach((place, rank) => {
    const size = Math.abs(solution[place]);
    if (weights[rank] > SMALLEST_WEIGHT && size < FAINT) uncertainty = Math.max(uncertainty, error * weights[rank]);
    if (size < error) solution[place] = 0;
  });
  return {
    state: packing.unpack(equations.rescaled(solution, 1)),
    respond: responder(prepared.generator, weights, maxSteps),
    iterations: steps + probe.steps,
    uncertainty,
    losses: { lostDigits: 16 + Math.log10(error), lostInPopulations: 0, populationError: -Infinity, smallestPivot: 0 },
  };
}

/** A search from another start ends at another state if there is one. */
function whyProbeFailed(equations: ScaledEquations, found: Refined, maxSteps: number): NoAnswerError {
  const other = equations.refine(equations.rightSide(undefined, 1), 0, maxSteps, noise(found.solution.length));
  const distance = largestOf(other.solution.map((value, place) => value - found.solution[place]));
  if (hasConverged(other) && distance > 1e-6) return new NotUniqueError(2, 'at least');
  return new StalledError('it found a stationary state, but could not show that there is no other');
}

/** Made apart from the solve, so that it holds none of its vectors. */
function responder(generator: PackedGenerator, weights: Float64Array, maxSteps: number): Iterated['respond'] {
  const { packing } = generator;
  return (operator) =>
    withDoubles((workspace) => {
      const source = packing.pack(operator);
      if (largestOf(source) === 0) return new Map();
      const prepared = prepare(workspace, generator);
      const weighted = new ScaledEquations(prepared, workspace, weights);
      const first = weighted.refine(weighted.rightSide(source, 0), 0, maxSteps);
      // The source may reach states that the stationary one leaves empty. Then equal weights suit the response better.
      const even = new ScaledEquations(
        prepared,
        workspace,
        weights.map(() => 1),
      );
      const start = hasConverged(first) ? weighted.rescaled(first.solution, 1) : undefined;
      const found = even.refine(even.rightSide(source, 0), 0, maxSteps, start);
      if (!hasConverged(found)) throw stalled(found);
      return packing.unpack(found.solution);
    });
}
