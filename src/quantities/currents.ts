import { rounds } from '../algebra/components.js';
import { magnitude } from '../algebra/functions.js';
import { traceTerms } from '../algebra/matrices.js';
import { InputError } from '../base/errors.js';
import type { Reservoir } from '../kinetics/channels.js';
import { applyJump } from '../kinetics/generator.js';
import { netSum } from '../system/arithmetic.js';
import type { System } from '../system/system.js';
import { reservoirAt, type Quantity } from './quantity.js';

/** The real sum of flows in and out, which is exactly 0 where they cancel. */
export function netFlow<S, M>({ scalars, arithmetic }: System<S, M>, flows: readonly S[]): S {
  return netSum(arithmetic, flows.map(scalars.re));
}

/** I = Σ count·Tr(jump(ρ)), from the bath into the system. */
export function particleCurrent<S, M>(system: System<S, M>, reservoir: Reservoir<S>, state: M): S {
  const { scalars } = system;
  if (reservoir.channels.every(({ count }) => scalars.isZero(count))) {
    const { name, kind } = reservoir.bath;
    const advice = kind === 'jumps' ? 'give a jump a "count"' : `Edot(${name}) is its energy current`;
    system.arithmetic.warn(`I(${name}) is 0, since no jump of bath "${name}" counts a particle: ${advice}`);
  }
  return netFlow(system, particleTerms(system, reservoir, state));
}

function particleTerms<S, M>(system: System<S, M>, reservoir: Reservoir<S>, state: M): S[] {
  const [{ scalars }, matrices] = [system, system.matrices()];
  const counted = system.dissipator(reservoir).jumps.filter(({ count }) => !scalars.isZero(count));
  return counted.map((jump) => scalars.mul(jump.count, matrices.trace(applyJump(matrices, jump, state))));
}

/** Ė = Tr(H·Dρ), from the bath into the system. */
function energyCurrent<S, M>(system: System<S, M>, reservoir: Reservoir<S>, state: M): S {
  return netFlow(system, energyTerms(system, reservoir, state));
}

function energyTerms<S, M>(system: System<S, M>, reservoir: Reservoir<S>, state: M): S[] {
  const matrices = system.matrices();
  const { jumps, drift } = system.dissipator(reservoir);
  const drifting = matrices.mul(drift, state);
  const changes = [...jumps.map((jump) => applyJump(matrices, jump, state)), drifting, matrices.adjoint(drifting)];
  const products = changes.map((change) => matrices.mul(system.basis().hamiltonian, change));
  return products.flatMap((product) => traceTerms(matrices, product));
}

/**
 * −d⟨H_bath⟩/dt. In Redfield's equation each jump takes E_a − E_b of its factor X from the bath, which gives
 * 2Γ·Re Tr([H, X]·ρ·L†). The other kinetics know only one energy current.
 */
function leadEnergyCurrent<S, M>(system: System<S, M>, reservoir: Reservoir<S>, state: M): S {
  const { redfieldFactor } = system.method;
  if (!redfieldFactor || system.basis().kind === 'product') return energyCurrent(system, reservoir, state);
  const { frame } = system.eigenbasis();
  const flows = system.represented(reservoir).map((channel) => {
    const taken = frame.weigh(redfieldFactor(frame, channel), (energy) => frame.scalars.add(energy, energy));
    return frame.trace(frame.mul(frame.mul(taken, state), frame.adjoint(channel.operator)));
  });
  return netFlow(system, flows);
}

/** A current under any method. That of transmission needs no state. */
export type Current = <S, M>(system: System<S, M>, reservoir: Reservoir<S>, state: () => M) => S;

export const particleFlow: Current = (system, reservoir, state) =>
  system.scattering()?.particleCurrent(reservoir) ?? particleCurrent(system, reservoir, state());

const energyFlow =
  (inState: typeof energyCurrent): Current =>
  (system, reservoir, state) =>
    system.scattering()?.energyCurrent(reservoir) ?? inState(system, reservoir, state());

export const systemEnergyFlow: Current = energyFlow(energyCurrent);

/** Q = Ė − μ·I */
export const heatFlow: Current = (system, reservoir, state) => {
  const { scalars } = system;
  const { mu, bath } = reservoir;
  if (mu === undefined) {
    throw new InputError(
      `bath "${bath.name}" is at infinite bias, so its heat current is infinite: ask for Edot(${bath.name})`,
    );
  }
  if (scalars.isZero(mu)) return systemEnergyFlow(system, reservoir, state);
  // One sum of all the terms, since the digits that Ė and I lose add to those that their difference loses.
  const [energy, particles] =
    rounds(scalars) && !system.scattering()
      ? [energyTerms(system, reservoir, state()), particleTerms(system, reservoir, state())]
      : [[systemEnergyFlow(system, reservoir, state)], [particleFlow(system, reservoir, state)]];
  return netFlow(system, [...energy, ...particles.map((flow) => scalars.neg(scalars.mul(mu, flow)))]);
};

/** The largest current that a bath could draw from any state. */
function capacity<S, M>(system: System<S, M>, reservoir: Reservoir<S>, ofEnergy: boolean): number {
  const { scalars } = system;
  const largest = (operator: M): number =>
    system
      .matrices()
      .entries(operator)
      .reduce((size, { value }) => Math.max(size, magnitude(scalars, value)), 0);
  const energy = ofEnergy ? largest(system.basis().hamiltonian) + magnitude(scalars, reservoir.mu ?? scalars.zero) : 1;
  return energy * largest(system.dissipator(reservoir).drift);
}

const ofBath = (current: Current): Quantity => ({
  parameters: ['bath'],
  value(request) {
    const [{ system }, reservoir] = [request, reservoirAt(request, 0)];
    const value = current(system, reservoir, request.state);
    system.arithmetic.noteGain?.(value, () => capacity(system, reservoir, current !== particleFlow));
    return value;
  },
});

export const CURRENTS: Readonly<Record<string, Quantity>> = {
  I: ofBath(particleFlow),
  Edot: ofBath(systemEnergyFlow),
  Edot_lead: ofBath(energyFlow(leadEnergyCurrent)),
  Q: ofBath(heatFlow),
};
