import { magnitude } from '../algebra/functions.js';
import { traceTerms } from '../algebra/matrices.js';
import { sparseEntries, sparseMatrices, type Sparse } from '../algebra/sparse.js';
import { suggest } from '../base/suggest.js';
import { applyDissipator, applyGenerator } from '../kinetics/generator.js';
import { weightedOperator } from '../kinetics/perlind.js';
import { evaluate, failAt } from '../model/evaluate.js';
import { eigenstateRank } from '../model/names.js';
import { nameOf, nonHermitianElement, operatorMatrix } from '../model/operators.js';
import { ketEntries } from '../spectrum/spectrum.js';
import { netSum } from '../system/arithmetic.js';
import type { System } from '../system/system.js';
import { reservoirAt, type Quantity, type Request } from './quantity.js';

/** The solver keeps the digits of its own populations, down to the square of the rounding in the generator. */
const POPULATION_SCALE = 1e-14;

/** A level, or the eigenstate at an index of the spectrum. */
type StateName = { readonly level: number } | { readonly eigenstate: number };

function stateAt<S, M>({ system, formula, call }: Request<S, M>, index: number): StateName {
  const node = call.args[index];
  const { space } = system.model;
  const name = nameOf(node) ?? failAt(formula, node, 'a level, or an eigenstate such as psi0, must stand here');
  if (space.levelIndex(name) >= 0) return { level: space.levelIndex(name) };
  const rank = eigenstateRank(name) ?? Infinity;
  if (rank < space.size) return { eigenstate: system.spectrum().order[rank] };
  const levels = space.levels.length
    ? ` ${suggest(
        name,
        space.levels.map((level) => level.name),
      )}`
    : '';
  const boson = node.kind === 'number' && space.modes.find(({ kind }) => kind === 'boson');
  const fock = boson ? ` The probability of a Fock state is avg(fock(${boson.name}, ${name})).` : '';
  return failAt(
    formula,
    node,
    `unknown state "${name}": the eigenstates are psi0 to psi${space.size - 1}.${levels}${fock}`,
  );
}

/** The state's amplitudes in the product basis, as a matrix of one column. */
function ketOf<S, M>({ system, scalars, formula, call }: Request<S, M>, state: StateName): Sparse<S> {
  const { space } = system.model;
  const { fromEntries } = sparseMatrices(scalars, space.size);
  if ('level' in state) {
    if (space.modes.length)
      failAt(formula, call, 'a level alone is not a state of this model: use eigenstates such as psi0');
    return fromEntries([{ row: state.level, column: 0, value: scalars.one }]);
  }
  return fromEntries(ketEntries(system.spectrum().states[state.eigenstate]));
}

/** |a⟩⟨b| in the product basis. */
function outerProduct<S, M>(request: Request<S, M>, a: StateName, b: StateName): Sparse<S> {
  const { mul, adjoint } = sparseMatrices(request.scalars, request.system.model.space.size);
  return mul(ketOf(request, a), adjoint(ketOf(request, b)));
}

/** |a⟩⟨b| in the system's basis. Between two levels it is 1 on the modes, so that `rho` traces those out. */
function ketbra<S, M>(request: Request<S, M>, a: StateName, b: StateName): M {
  const { system, scalars } = request;
  const { space } = system.model;
  const basis = system.basis();
  if ('eigenstate' in a && 'eigenstate' in b && basis.kind === 'eigen') {
    return system.matrices().fromEntries([{ row: a.eigenstate, column: b.eigenstate, value: scalars.one }]);
  }
  const { fromEntries } = sparseMatrices(scalars, space.size);
  if ('level' in a && 'level' in b && request.call.name === 'rho') {
    return basis.represent(
      fromEntries(space.transition(a.level, b.level).map((entry) => ({ ...entry, value: scalars.one }))),
    );
  }
  return basis.represent(outerProduct(request, a, b));
}

/** ⟨a|X|b⟩ for the two arguments from `first` on. */
function elementOf<S, M>(request: Request<S, M>, operator: () => M, first = 0): S {
  const [a, b] = [stateAt(request, first), stateAt(request, first + 1)];
  return traceOfProduct(request.system, ketbra(request, b, a), operator());
}

function traceOfProduct<S, M>(system: System<S, M>, a: M, b: M): S {
  const matrices = system.matrices();
  const terms = traceTerms(matrices, matrices.mul(a, b));
  return terms.length === 1 ? terms[0] : netSum(system.arithmetic, terms);
}

export const STATE_QUANTITIES: Readonly<Record<string, Quantity>> = {
  avg: {
    parameters: ['operator'],
    value({ system, scalars, formula, call, state }) {
      const operator = operatorMatrix(system.model.space, system.scope, formula, call.args[0]);
      // The state comes before the basis, since one that is too large is refused before H is diagonalised.
      const averageIn = (rho: ReturnType<typeof state>) =>
        traceOfProduct(system, system.basis().represent(operator), rho);
      const average = system.scattering()?.average(operator) ?? averageIn(state());
      const value = nonHermitianElement(scalars, operator) ? average : scalars.re(average);
      const largest = (size: number, entry: { value: typeof value }): number =>
        Math.max(size, magnitude(scalars, entry.value));
      system.arithmetic.noteGain?.(value, () => sparseEntries(operator).reduce(largest, 0));
      system.arithmetic.notice?.(value, () => {
        const entries = sparseEntries(operator);
        const isOfPopulations =
          !system.scattering() &&
          system.basis().kind === 'product' &&
          entries.every(({ row, column }) => row === column);
        return entries.reduce(largest, 0) * (isOfPopulations ? POPULATION_SCALE : 1);
      });
      return value;
    },
  },
  rho: {
    parameters: ['a', 'b'],
    value(request) {
      const { system } = request;
      const scattering = system.scattering();
      const [a, b] = [stateAt(request, 0), stateAt(request, 1)];
      const value = scattering?.average(outerProduct(request, b, a)) ?? elementOf(request, request.state);
      const isPopulation =
        !scattering && JSON.stringify(a) === JSON.stringify(b) && 'level' in a === (system.basis().kind === 'product');
      system.arithmetic.noteGain?.(value, () => 1);
      system.arithmetic.notice?.(value, () => (isPopulation ? POPULATION_SCALE : 1));
      return value;
    },
  },
  // dρ_ab/dt = i(E_b − E_a)·ρ_ab − Σ K_abcd·ρ_cd
  K: {
    parameters: ['a', 'b', 'c', 'd'],
    value(request) {
      const { system, scalars } = request;
      const source = ketbra(request, stateAt(request, 2), stateAt(request, 3));
      const value = scalars.neg(
        elementOf(request, () => applyDissipator(system.matrices(), system.generator(), source)),
      );
      system.arithmetic.notice?.(value, () => magnitude(scalars, system.matrices().trace(system.generator().drift)));
      return value;
    },
  },
  // dρ_ab/dt = Σ 𝓛_abcd·ρ_cd
  liouvillian: {
    parameters: ['a', 'b', 'c', 'd'],
    value(request) {
      const { system } = request;
      const source = ketbra(request, stateAt(request, 2), stateAt(request, 3));
      return elementOf(request, () => applyGenerator(system.matrices(), system.generator(), source));
    },
  },
  // ⟨a|operator|b⟩
  element: {
    parameters: ['operator', 'a', 'b'],
    value(request) {
      const { system, scalars, formula, call } = request;
      const { mul, trace } = sparseMatrices(scalars, system.model.space.size);
      const operator = operatorMatrix(system.model.space, system.scope, formula, call.args[0]);
      return trace(mul(outerProduct(request, stateAt(request, 2), stateAt(request, 1)), operator));
    },
  },
  // L̃_ab of a bath's k-th jump. Each operator of a thermal bath gives the jump into the system, then that out of it.
  jump: {
    parameters: ['bath', 'k', 'a', 'b'],
    value(request) {
      const { system, scalars, scope, formula, call } = request;
      const channels = system.represented(reservoirAt(request, 0));
      const channel =
        channels[(scalars.constant(evaluate(scope, formula, call.args[1])) ?? 0) - 1] ??
        failAt(formula, call.args[1], `the jumps of this bath are numbered from 1 to ${channels.length}`);
      const weighted = (): typeof channel.operator =>
        channel.weight ? weightedOperator(system.eigenbasis().frame, channel) : channel.operator;
      return elementOf(request, weighted, 2);
    },
  },
  energy: {
    parameters: ['state'],
    value(request) {
      const { system, scalars } = request;
      const state = stateAt(request, 0);
      if ('eigenstate' in state) {
        const { energy, scale } = system.spectrum().states[state.eigenstate];
        system.arithmetic.notice?.(energy, scale);
        return energy;
      }
      const { mul, adjoint, trace } = sparseMatrices(scalars, system.model.space.size);
      const ket = ketOf(request, state);
      return trace(mul(adjoint(ket), mul(system.hamiltonian(), ket)));
    },
  },
};
