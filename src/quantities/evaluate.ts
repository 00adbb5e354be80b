import { cached } from '../base/collections.js';
import { at, InputError, isUndefined, NoAnswerError } from '../base/errors.js';
import { checkArguments, evaluate, failAt, type Scope } from '../model/evaluate.js';
import { OPERATOR_FUNCTIONS } from '../model/operators.js';
import type { Expression } from '../syntax/expression.js';
import { placeOfNode, type Formula } from '../syntax/parse.js';
import { printPlain } from '../syntax/print.js';
import type { System } from '../system/system.js';
import { CURRENTS } from './currents.js';
import { EXPANSIONS } from './expansions.js';
import { NOISE } from './noise.js';
import type { Quantity } from './quantity.js';
import { RESPONSES } from './response.js';
import { STATE_QUANTITIES } from './state.js';
import { entropyProduction, TRANSPORT_COEFFICIENTS } from './thermodynamics.js';

export const QUANTITIES: ReadonlyMap<string, Quantity> = new Map(
  Object.entries({
    ...STATE_QUANTITIES,
    ...CURRENTS,
    ...RESPONSES,
    ...TRANSPORT_COEFFICIENTS,
    ...NOISE,
    ...EXPANSIONS,
  }),
);

/** The one quantity without arguments. */
const ENTROPY_PRODUCTION = 'entropy_production';

/** The parameters, the definitions and the quantities, in the stationary state or else in `instant`. */
export function quantityScope<S, M>(system: System<S, M>, instant?: M): Scope<S> {
  const { scalars, model } = system;
  const values = new Map<string, S>();
  const state = (): M => instant ?? system.stationary().state;
  const valueIn = <T, N>(other: System<T, N>, formula: Formula, node: Expression): T =>
    evaluate(quantityScope(other), formula, node);
  const scope: Scope<S> = {
    scalars,
    names: () => [...system.scope.names(), ENTROPY_PRODUCTION],
    functionNames: [...QUANTITIES.keys()],
    lookup(name) {
      if (name === ENTROPY_PRODUCTION && !model.parameters.has(name)) {
        if (instant !== undefined) throw new InputError(`${name} exists only in the stationary state`);
        return cached(values, name, () => entropyProduction(system));
      }
      // A definition may hold quantities.
      if (!model.parameters.isDefinition(name)) return system.scope.lookup(name);
      return cached(values, name, () => evaluate(scope, model.parameters.formulaOf(name) as Formula));
    },
    call(call, formula) {
      if (OPERATOR_FUNCTIONS.includes(call.name)) {
        failAt(formula, call, `${printPlain(call)} is an operator: ask for avg(${printPlain(call)})`);
      }
      const quantity = QUANTITIES.get(call.name);
      if (!quantity) return undefined;
      checkArguments(formula, call, quantity.parameters);
      if (quantity.stationaryOnly && instant !== undefined)
        failAt(formula, call, `${call.name} exists only in the stationary state`);
      return cached(values, printPlain(call), () =>
        at(placeOfNode(formula, call), () =>
          quantity.value({
            system,
            scalars,
            scope,
            formula,
            call,
            state,
            valueIn: (other, node) => valueIn(other, formula, node),
          }),
        ),
      );
    },
  };
  return scope;
}

/** The value of a quantity as the user typed it. Where it has none, the error says which quantity that was. */
export function evaluateQuantity<S>(scope: Scope<S>, formula: Formula): S {
  try {
    return evaluate(scope, formula);
  } catch (error) {
    if (!isUndefined(error)) throw error;
    throw new NoAnswerError('undefined', `${formula.text.trim()} has no value: ${error.message}`);
  }
}

/** What `solve` and `derive` give unasked: the populations, then each bath's currents. */
export function defaultQuantities<S, M>(system: System<S, M>): { populations: string[]; currents: string[] } {
  const { space } = system.model;
  const levels = space.levels.map(({ name }) => `rho(${name}, ${name})`);
  const occupations = space.modes.map(({ name }) => `avg(n(${name}))`);
  // This meets the errors in H and the limit on the unknowns. A large H is not diagonalised just for a list of names.
  system.matrices();
  const eigenstates =
    space.size <= 16 && system.basis().kind === 'eigen' ? space.states.map((_, k) => `rho(psi${k}, psi${k})`) : [];
  const currents = system
    .reservoirs()
    .flatMap(({ bath, channels, mu }) => [
      ...(channels.some(({ count }) => !system.scalars.isZero(count)) ? [`I(${bath.name})`] : []),
      ...(channels.some(({ weight }) => weight) ? [`Edot(${bath.name})`] : []),
      ...(bath.kind === 'fermion' && mu !== undefined ? [`Q(${bath.name})`] : []),
    ]);
  return { populations: [...eigenstates, ...levels, ...occupations], currents };
}
