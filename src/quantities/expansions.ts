import { cancels, rounds } from '../algebra/components.js';
import { integerPower, isReal, magnitude, pow, total } from '../algebra/functions.js';
import { InputError, NoAnswerError } from '../base/errors.js';
import { evaluate, failAt } from '../model/evaluate.js';
import { infiniteSign, mapSetting, parameterScope } from '../model/setting.js';
import { isBeyondAllPowers, POWER_DENOMINATOR, powerOrder, UNITY, type Order } from '../series/orders.js';
import { Expansion, SeriesRing, Unresolved, type Term } from '../series/ring.js';
import { EQUAL_UP_TO, UNPROVED_EQUALITY } from '../series/scalars.js';
import { namesIn } from '../syntax/expression.js';
import { printPlain } from '../syntax/print.js';
import { netSum } from '../system/arithmetic.js';
import { coefficientsOf, seriesArithmetic } from '../system/series-arithmetic.js';
import { partingOrder, type Path } from './parting.js';
import { parameterAt, wholeNumberAt, type Quantity, type Request } from './quantity.js';

const ORDER_LIMIT = 24;
/** How many terms beyond those asked for may cancel before the search ends. */
const SPARE_TERMS = 12;
const TIED_EXPONENTS =
  "two exponents are equal at the model's values, so the closed form is for values beside those: " +
  'for the special case, tie the parameters with --set';

/** The parameter is `point` + side·ε or, without a point, side/ε. */
interface Approach<S> {
  readonly name: string;
  readonly point?: S;
  readonly side: 1 | -1;
}

interface Expanded<S> {
  /** Those through the power that was asked for, without any that is known to be 0. */
  readonly terms: readonly Term<S>[];
  readonly expansion: Expansion<S>;
}

/** The model's value of a parameter, if it has a finite one. */
function modelValue<S, M>({ system }: Request<S, M>, name: string): S | undefined {
  try {
    return parameterScope(system.scalars, system.model.parameters, system.setting).lookup(name);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** How far one attempt goes. */
interface Effort {
  readonly depth: number;
  readonly spectrumDepth: number;
  readonly followsExponentials: boolean;
  readonly eliminates: boolean;
}

/** The terms of the request's first argument, or else the remainder that lies before the order `last`. */
function attemptExpansion<S, M>(
  request: Request<S, M>,
  { name, point, side }: Approach<S>,
  ring: SeriesRing<S>,
  spectrumDepth: number,
  last: Order,
): { terms: Term<S>[] } | { rest: Order } {
  const { system, scalars } = request;
  const { arithmetic } = system;
  const warnings: string[] = [];
  const setting = mapSetting(system.setting, (value) => ring.term(value));
  const step = ring.term(scalars.number(side), powerOrder(point === undefined ? -1 : 1));
  const expanded = system.at(
    seriesArithmetic(arithmetic, ring, Math.max(ring.depth, spectrumDepth), (message) => warnings.push(message)),
    {
      ...setting,
      given: new Map([...setting.given, [name, ring.add(ring.term(point ?? scalars.zero), step)]]),
      shifts: new Map([...setting.shifts].filter(([shifted]) => shifted !== name)),
    },
  );
  // The baths say which side of the point is physical, whether or not the quantity needs them.
  if (point !== undefined && side < 0) expanded.reservoirs();
  const value = request.valueIn(expanded, request.call.args[0]);
  if (value.rest && ring.orders.compare(value.rest, last) <= 0) return { rest: value.rest };
  warnings.forEach(arithmetic.warn);
  if (ring.expansion.assumesEquality) arithmetic.warn(UNPROVED_EQUALITY);
  if (ring.orders.breaksTie && !rounds(scalars)) arithmetic.warn(TIED_EXPONENTS);
  const terms = value.terms
    .filter(({ order }) => ring.orders.compare(order, last) <= 0)
    .map(({ order, value: coefficient }) => ({ order, value: arithmetic.settle(coefficient, () => 0) }));
  return { terms: terms.filter((term) => !scalars.isZero(term.value)) };
}

/** What to try after a step that the terms did not decide. `parting` is known once two energies have seemed equal. */
function afterUnresolved(effort: Effort, rest: Order, parting = 0): Effort {
  const { depth, spectrumDepth, followsExponentials, eliminates } = effort;
  if (isBeyondAllPowers(rest) && !followsExponentials) return { ...effort, followsExponentials: true };
  if (rest.decay && !eliminates && depth > 2) return { ...effort, eliminates: true, depth: 1 };
  const needed = Math.max(EQUAL_UP_TO, Math.min(parting + 1, ORDER_LIMIT)) + 2;
  if (depth > 1 && spectrumDepth < needed) return { ...effort, spectrumDepth: needed };
  return { ...effort, depth: depth + Math.ceil(depth / 3) };
}

/**
 * The first argument of the request through the order `last`. The whole model is worked out in series, first with few
 * terms, and again with more for as long as a remainder is in the way.
 */
function expand<S, M>(request: Request<S, M>, approach: Approach<S>, last: Order): Expanded<S> {
  const { system, scalars } = request;
  const { name, point } = approach;
  const size = magnitude(scalars, modelValue(request, name) ?? scalars.one) || 1;
  const unit = point === undefined ? 1 / size : size;
  let parting: number | undefined;
  const findParting = (): number => (parting ??= partingOrder(system, name, pathOf(request, approach), unit));
  const { power } = last;
  let effort: Effort = { depth: Math.max(1, power), spectrumDepth: 0, followsExponentials: false, eliminates: false };
  while (effort.depth <= power + SPARE_TERMS) {
    const { depth, spectrumDepth, followsExponentials, eliminates } = effort;
    const base = coefficientsOf(system.arithmetic);
    const expansion = new Expansion(base, followsExponentials, 1e-6 * unit, findParting, eliminates);
    try {
      const found = attemptExpansion(request, approach, new SeriesRing(expansion, depth), spectrumDepth, last);
      if ('terms' in found) return { ...found, expansion };
      effort =
        found.rest.decay && !eliminates
          ? afterUnresolved(effort, found.rest, parting)
          : { ...effort, depth: depth + Math.max(1, Math.min(Math.floor(power - found.rest.power) + 1, depth)) };
    } catch (error) {
      if (!(error instanceof Unresolved && error.expansion === expansion)) throw error;
      effort = afterUnresolved(effort, error.rest, parting);
    }
  }
  const cause =
    parting !== undefined && parting >= EQUAL_UP_TO
      ? 'Two energies part only at a very high order: move off this point, or make them equal'
      : 'It may divide by 0, have no unique stationary state, or need terms that are ' +
        `smaller than the first ${power + SPARE_TERMS} of each step`;
  throw new NoAnswerError('undefined', `no expansion in ${name} was found. ${cause}`);
}

/** The approach in numbers. The point of a limit may depend on the other parameters. */
function pathOf<S, M>({ call, valueIn }: Request<S, M>, { point, side }: Approach<S>): Path {
  return (system, epsilon) => {
    const { add, mul, div, number, zero } = system.scalars;
    if (point === undefined) return div(number(side), epsilon);
    return add(call.name === 'limit' ? valueIn(system, call.args[2]) : zero, mul(number(side), epsilon));
  };
}

/** The side of `point` on which the model's value lies. Reading it makes no assumption. */
function homeSide<S, M>(request: Request<S, M>, name: string, point: S): 1 | -1 {
  const { scalars } = request;
  return scalars.approximate(scalars.sub(modelValue(request, name) ?? point, point)).re < 0 ? -1 : 1;
}

/** About 0 and through xⁿ, with any negative or fractional powers and logarithms. */
function series<S, M>(request: Request<S, M>): S {
  const { scalars, system } = request;
  const { mul, div, neg, number } = scalars;
  const name = parameterAt(request, 1);
  const power = wholeNumberAt(request, 2, 0, ORDER_LIMIT);
  const x = system.scope.lookup(name) as S;
  const side = homeSide(request, name, scalars.zero);
  // Each power comes with all its logarithms.
  const last = { ...powerOrder(power), logs: -Infinity };
  const { terms, expansion } = expand(request, { name, point: scalars.zero, side }, last);
  if (expansion.isOneSided) scalars.sign(x, side);
  const distance = side > 0 ? x : neg(x);
  const parts = terms.map(({ order, value }) => {
    if (order.decay || !Number.isInteger(order.logs))
      throw new NoAnswerError('undefined', `it has no series in powers of ${name} and its logarithm`);
    const exponent = Number.isInteger(2 * order.power)
      ? number(order.power)
      : div(number(Math.round(order.power * POWER_DENOMINATOR)), number(POWER_DENOMINATOR));
    const logarithm = order.logs ? neg(scalars.apply('log', distance)) : scalars.one;
    return mul(value, mul(pow(scalars, distance, exponent), integerPower(scalars, logarithm, order.logs)));
  });
  return total(scalars, parts);
}

function oneSidedLimit<S, M>(request: Request<S, M>, approach: Approach<S>): { value: S; isOneSided: boolean } {
  const { scalars, system, call } = request;
  const { terms, expansion } = expand(request, approach, UNITY);
  const lead = terms.find(
    ({ order, value }) => !expansion.orders.compare(order, UNITY) || !cancels(scalars, value, []),
  );
  if (!lead || expansion.orders.compare(lead.order, UNITY) === 0)
    return { value: lead?.value ?? scalars.zero, isOneSided: expansion.isOneSided };
  const where = `${approach.name} → ${printPlain(call.args[2])}`;
  if (system.arithmetic.mayVanish?.(lead.value))
    throw new NoAnswerError('no-closed-form', `a term that grows for ${where} seems to be 0, but no proof was found`);
  throw new NoAnswerError('undefined', `it grows without bound for ${where}`);
}

/** From both sides, unless the model is valid on one only, as for T → 0. */
function limit<S, M>(request: Request<S, M>): S {
  const { scalars, system, scope, formula, call } = request;
  const name = parameterAt(request, 1);
  const target = call.args[2];
  const { parameters } = system.model;
  if (parameters.closure(namesIn(target)).has(name)) failAt(formula, target, `the point must not depend on ${name}`);
  const infinity = infiniteSign(parameters, { ...formula, expression: target }, system.setting.given);
  if (infinity) return oneSidedLimit(request, { name, side: infinity > 0 ? 1 : -1 }).value;
  const point = evaluate(scope, formula, target);
  if (!isReal(scalars, point)) failAt(formula, target, 'the point must be real');

  const values: S[] = [];
  let invalid: InputError | undefined;
  for (const side of [1, -1] as const) {
    try {
      const { value, isOneSided } = oneSidedLimit(request, { name, point, side });
      if (!isOneSided) return value;
      values.push(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      invalid ??= error;
    }
  }
  if (values.length === 0) throw invalid;
  if (values.length === 1) return values[0];
  const [above, below] = values;
  if (scalars.negligible(netSum(system.arithmetic, [above, scalars.neg(below)]), 0)) return above;
  const way = `--set "${name}=${scalars.isZero(point) ? '' : `${printPlain(target)} + `}s^2"`;
  throw new NoAnswerError(
    'undefined',
    `its limits from above and from below differ. For the one from above, give ${way} and let s go to 0`,
  );
}

export const EXPANSIONS: Readonly<Record<string, Quantity>> = {
  series: { parameters: ['quantity', 'parameter', 'order'], stationaryOnly: true, value: series },
  limit: { parameters: ['quantity', 'parameter', 'point'], stationaryOnly: true, value: limit },
};
