import { rounds } from '../algebra/components.js';
import { isNil } from '../algebra/expanded.js';
import { abs, integerPower, isReal, total } from '../algebra/functions.js';
import { subtract, sumOperators } from '../algebra/matrices.js';
import { range } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import type { Reservoir } from '../kinetics/channels.js';
import { applyJump } from '../kinetics/generator.js';
import { evaluate, failAt } from '../model/evaluate.js';
import { checkTraced, tracedRows } from '../stationary/traced-rows.js';
import { factorise } from '../system/arithmetic.js';
import type { System } from '../system/system.js';
import { netFlow, particleCurrent } from './currents.js';
import { reservoirAt, wholeNumberAt, type Quantity, type Request } from './quantity.js';

/** Each order costs one more solve, and its terms grow like k!, which 50 digits still resolve here. */
const ORDER_LIMIT = 30;

/** The terms of 𝓙ₘ·X = Σ countᵐ·jump(X), the m-th derivative of the counting generator 𝓛 + Σ (e^(count·s) − 1)·jump. */
function countedJumps<S, M>(system: System<S, M>, reservoir: Reservoir<S>, m: number, operator: M): M[] {
  const { scalars } = system;
  const matrices = system.matrices();
  return system
    .dissipator(reservoir)
    .jumps.filter(({ count }) => !scalars.isZero(count))
    .map((jump) => matrices.scale(integerPower(scalars, jump.count, m), applyJump(matrices, jump, operator)));
}

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k;
}

/**
 * The derivatives C₁, C₂, … at s = 0 of the counting generator's leading eigenvalue. With ρₖ those of its eigenvector,
 *   Cₙ = Σₘ (n choose m)·Tr 𝓙ₘρₙ₋ₘ   and   𝓛ρₙ = Σₘ (n choose m)·(Cₘ − 𝓙ₘ)·ρₙ₋ₘ,   for m from 1 to n.
 */
class Counting<S, M> {
  private readonly cumulants: S[] = [];
  private readonly states: M[] = [];

  constructor(
    private readonly system: System<S, M>,
    private readonly reservoir: Reservoir<S>,
  ) {}

  cumulant(n: number): S {
    const { system, reservoir } = this;
    return (this.cumulants[n] ??=
      n === 1
        ? particleCurrent(system, reservoir, this.state(0))
        : netFlow(system, this.jumps(n).map(system.matrices().trace)));
  }

  /** 𝓛ρₙ */
  source(n: number): M {
    const matrices = this.system.matrices();
    const kept = this.sum(n, (m, state) => [matrices.scale(this.cumulant(m), state)]);
    return subtract(matrices, sumOperators(matrices, kept), sumOperators(matrices, this.jumps(n)));
  }

  state(n: number): M {
    const stationary = this.system.stationary();
    return (this.states[n] ??= n === 0 ? stationary.state : stationary.respond(this.source(n)));
  }

  private jumps(n: number): M[] {
    return this.sum(n, (m, state) => countedJumps(this.system, this.reservoir, m, state));
  }

  /** The terms of Σₘ (n choose m)·terms(m, ρₙ₋ₘ). */
  private sum(n: number, terms: (m: number, state: M) => M[]): M[] {
    const { scale, scalars } = this.system.matrices();
    return range(n).flatMap((k) =>
      terms(n - k, this.state(k)).map((term) => scale(scalars.number(binomial(n, k)), term)),
    );
  }
}

function countingOf<S, M>(request: Request<S, M>): Counting<S, M> {
  const reservoir = reservoirAt(request, 0);
  return request.system.derived(`counting ${reservoir.bath.name}`, () => new Counting(request.system, reservoir));
}

function cumulant<S, M>(request: Request<S, M>, order: number): S {
  const { scalars, system } = request;
  const value = countingOf(request).cumulant(order);
  if (order === 2 && system.method.mayTurnNegative && rounds(scalars) && scalars.sign(value) < 0) {
    system.arithmetic.warn(
      `the variance of the count is negative: ${system.method.name} does not keep probabilities positive`,
    );
  }
  return value;
}

/** C₂/|C₁| */
function fano<S, M>(request: Request<S, M>): S {
  const { scalars } = request;
  const [current, variance] = [cumulant(request, 1), cumulant(request, 2)];
  if (!isNil(scalars, current)) return scalars.div(variance, abs(scalars, current));
  const { bath, channels } = reservoirAt(request, 0);
  const { name } = bath;
  if (channels.every(({ count }) => scalars.isZero(count))) {
    const advice = bath.kind === 'jumps' ? 'give a jump a "count"' : 'a bath on a lowering operator counts its quanta';
    throw new NoAnswerError('undefined', `no jump of bath "${name}" counts a particle: ${advice}`);
  }
  throw new NoAnswerError(
    'undefined',
    isNil(scalars, variance)
      ? 'the current and its noise are both 0, so the Fano factor is 0/0. limit(…) may give it a value'
      : `the current is 0 and its noise is not, so the Fano factor is infinite. Ask for cumulant(${name}, 2)`,
  );
}

/** S(ω) = ∫ e^(iωt)·⟨δI(t)·δI(0)⟩ dt = Tr 𝓙₂ρ + 2·Re Tr 𝓙₁·(𝓛 − iω)⁻¹·(C₁ − 𝓙₁)·ρ, so that S(0) = C₂. */
function spectrum<S, M>(request: Request<S, M>): S {
  const { system, scalars, scope, formula, call } = request;
  const { arithmetic, method } = system;
  const frequency = evaluate(scope, formula, call.args[1]);
  if (!isReal(scalars, frequency)) failAt(formula, call.args[1], 'the frequency must be real');
  if (scalars.isZero(frequency)) return cumulant(request, 2);
  checkTraced(system.unknowns());
  if (method.mayTurnNegative && system.basis().kind === 'eigen') {
    throw new NoAnswerError(
      'undefined',
      `the terms of ${method.name} are no jumps at definite times, so they give no spectrum at a finite frequency. ` +
        'Use perlind, or cumulant(…, 2) for zero frequency',
    );
  }
  const [counting, reservoir, matrices] = [countingOf(request), reservoirAt(request, 0), system.matrices()];
  const source = counting.source(1);
  const equations = tracedRows(
    arithmetic,
    { matrices, generator: system.generator(), groups: system.groups(), labels: system.basis().labels },
    scalars.neg(scalars.mul(scalars.i, scalars.re(frequency))),
  );
  const factorisation = factorise(arithmetic, equations.rows);
  if (factorisation.dependencies.length > 0)
    throw new NoAnswerError('undefined', 'an undamped coherence oscillates at just this frequency');
  const response = equations.solve(factorisation, source, scalars.zero);
  const traces = (m: number, operator: M): S[] => countedJumps(system, reservoir, m, operator).map(matrices.trace);
  const correlated = total(scalars, traces(1, response));
  return netFlow(system, [...traces(2, counting.state(0)), correlated, correlated]);
}

export const NOISE: Readonly<Record<string, Quantity>> = {
  cumulant: {
    parameters: ['bath', 'order'],
    stationaryOnly: true,
    value: (request) => cumulant(request, wholeNumberAt(request, 1, 1, ORDER_LIMIT)),
  },
  fano: { parameters: ['bath'], stationaryOnly: true, value: fano },
  noise: { parameters: ['bath', 'frequency'], stationaryOnly: true, value: spectrum },
};
