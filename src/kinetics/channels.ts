import { dualScalars } from '../algebra/dual.js';
import { abs, bose, fermi } from '../algebra/functions.js';
import type { Scalars } from '../algebra/scalars.js';
import { sparseEntries, sparseMatrices, type Sparse } from '../algebra/sparse.js';
import { InputError, isUndefined, NoAnswerError } from '../base/errors.js';
import { binding, evaluate, type Scope } from '../model/evaluate.js';
import type { Bath, BosonBath, FermionBath, FunctionOf, JumpBath, ModelDescription } from '../model/model.js';
import { nonHermitianElement, operatorMatrix } from '../model/operators.js';
import { infiniteSign, parameterScope, realValue, type Setting } from '../model/setting.js';
import type { Space } from '../model/space.js';
import { doubles } from '../numeric/doubles.js';
import { namesIn } from '../syntax/expression.js';
import { placeOfNode, type Formula } from '../syntax/parse.js';
import type { Channel } from './perlind.js';
import { bosonParts, leadParts, weightParts } from './principal.js';
import { asConstant, landmarksOf } from './rational.js';

/** The μ and T of a lead, or ±1 for μ = ±∞. */
export type Filling<S> = { readonly mu: S; readonly temperature: S } | number;

/** The g(E) of a lead. */
export interface Band<S> {
  density(energy: S): S;
  /** (1/2π)·P∫ g(x)/(x − E) dx */
  shift(energy: S): S;
  /** Whether `shift` needs quadrature. */
  readonly isIntegrated: boolean;
  /** Where g may peak, bend or jump. */
  landmarks(): S[];
}

/** A fermion bath before it is split into jumps. */
export interface Lead<S> {
  readonly operators: readonly Sparse<S>[];
  readonly rate: S;
  readonly filling: Filling<S>;
  /** The height of a constant spectrum, or else its shape. */
  spectrum(): { readonly height?: S; readonly band?: Band<S> };
}

/** A bath with its formulas evaluated: step 1 of PERLind. Its operators are in the product basis. */
export interface Reservoir<S> {
  readonly bath: Bath;
  readonly channels: readonly Channel<S, Sparse<S>>[];
  /** Missing at infinite bias. It is 0 for all but fermion baths. */
  readonly mu?: S;
  /** Missing for plain jumps. */
  readonly temperature?: S;
  readonly lead?: Lead<S>;
}

export function reservoirOf<S>(
  model: ModelDescription,
  bath: Bath,
  scope: Scope<S>,
  setting: Setting<S>,
): Reservoir<S> {
  if (bath.kind === 'jumps') return { bath, channels: jumpChannels(model.space, bath, scope), mu: scope.scalars.zero };
  const imposed = setting.baths?.get(bath.name);
  const infinity = bath.kind === 'fermion' ? infiniteSign(model.parameters, bath.mu, setting.given) : 0;
  const rate = nonNegative(scope, bath.rate, `the rate of bath "${bath.name}"`);
  const operators = bath.operators.map((operator) => operatorMatrix(model.space, scope, operator));
  const thermal = { model, scope, rate, operators };
  if (bath.kind === 'fermion' && infinity) return fermionReservoir(thermal, bath, infinity);

  const temperature = imposed?.temperature ?? nonNegative(scope, bath.temperature, `the T of bath "${bath.name}"`);
  if (bath.kind === 'boson') {
    return { bath, channels: bosonChannels(thermal, bath, temperature), mu: scope.scalars.zero, temperature };
  }
  const mu = imposed?.mu ?? realValue(scope, bath.mu, `the mu of bath "${bath.name}"`);
  return { ...fermionReservoir(thermal, bath, { mu, temperature }), mu, temperature };
}

/** At infinite bias T drops out, and so no calculation looks at it. A negative one is a slip all the same. */
export function checkIdleTemperatures({ baths, parameters }: ModelDescription): void {
  const isFinite = (name: string): boolean => !parameters.infinite.includes(name) && !!parameters.formulaOf(name);
  const scope = parameterScope(doubles, parameters, { given: new Map() });
  for (const bath of baths) {
    if (bath.kind !== 'fermion' || !infiniteSign(parameters, bath.mu, new Map())) continue;
    if ([...parameters.closure(namesIn(bath.temperature.expression))].every(isFinite))
      nonNegative(scope, bath.temperature, `the T of bath "${bath.name}"`);
  }
}

interface Thermal<S> {
  readonly model: ModelDescription;
  readonly scope: Scope<S>;
  readonly rate: S;
  readonly operators: readonly Sparse<S>[];
}

function nonNegative<S>(scope: Scope<S>, formula: Formula, what: string): S {
  const value = realValue(scope, formula, what);
  if (scope.scalars.sign(value, 1) >= 0) return value;
  const shown = Number(scope.scalars.approximate(value).re.toPrecision(6));
  const evaluated = formula.text.trim() === String(shown) ? `it is ${shown}` : `"${formula.text.trim()}" is ${shown}`;
  throw new InputError(`${what} must not be negative, but ${evaluated}`, placeOfNode(formula));
}

/** A user's weight or spectrum, as a function that checks its own values. */
function energyFunction<S>(scope: Scope<S>, source: FunctionOf | undefined, what: string): (energy: S) => S {
  if (!source) return () => scope.scalars.one;
  return (energy) => {
    try {
      return nonNegative(binding(scope, source.variable, energy), source.body, what);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const where = `${source.variable} = ${Number(scope.scalars.approximate(energy).re.toPrecision(6))}`;
      throw new InputError(`${error.detail} (at ${where})`, error.place);
    }
  };
}

function fermionReservoir<S>(thermal: Thermal<S>, bath: FermionBath, filling: Filling<S>): Reservoir<S> {
  const { scope, operators, rate } = thermal;
  const density = energyFunction(scope, bath.spectrum, `the spectrum of bath "${bath.name}"`);
  const spectrum: Lead<S>['spectrum'] = () => {
    const height = asConstant(scope, bath.spectrum);
    if (height !== undefined || !bath.spectrum) return { height: density(scope.scalars.zero) };
    const { shift, route } = weightParts({ scope, bath, weight: density }, bath.spectrum);
    return {
      band: {
        density,
        shift,
        isIntegrated: route() === 'quadrature',
        landmarks: () => landmarksOf(scope, bath.spectrum),
      },
    };
  };
  const channels = fermionChannels(thermal, bath, filling, density);
  return { bath, channels, lead: { operators, rate, filling, spectrum } };
}

/**
 * A particle enters with weight f(E). One that leaves gives the system E < 0 and needs an empty place at −E, so its
 * weight is 1 − f(−E). `occupation` is ±1 for μ = ±∞, where only one of the two happens.
 */
function fermionChannels<S>(
  { model, scope, rate, operators }: Thermal<S>,
  bath: FermionBath,
  occupation: Filling<S>,
  density: (energy: S) => S,
): Channel<S, Sparse<S>>[] {
  const { scalars } = scope;
  const { mul, neg, one } = scalars;
  const edge = typeof occupation === 'number' ? undefined : occupation;
  const bandwidth = bath.bandwidth && nonNegative(scope, bath.bandwidth, `the bandwidth of bath "${bath.name}"`);
  if (bath.bandwidth && scalars.negligible(bandwidth as S, 0))
    throw new InputError(`the bandwidth of bath "${bath.name}" must be above 0`, placeOfNode(bath.bandwidth));
  const [entering, leaving] = ([1, -1] as const).map((direction) => {
    if (!edge && !bath.spectrum) return {};
    const weight = (energy: S): S => {
      const inLead = direction > 0 ? energy : neg(energy);
      if (!edge) return density(inLead);
      const { mu, temperature } = edge;
      const share = direction > 0 ? fermi(scalars, inLead, mu, temperature) : fermi(scalars, mu, inLead, temperature);
      return bath.spectrum ? mul(density(inLead), share) : share;
    };
    return { weight, principal: leadParts({ scope, bath, weight }, direction, edge, bandwidth) };
  });
  return operators.flatMap((operator, index) => {
    const change = model.space.hasMatter ? (particleChange(model.space, operator) ?? -1) : -1;
    const isNeutral = change === 0 && sparseEntries(operator).length > 0 && !nonHermitianElement(scalars, operator);
    if (change > 0 || isNeutral) {
      const fault = isNeutral ? 'moves none: use "kind: boson" or "kind: jumps"' : 'adds one: give its adjoint';
      const cause = `the operator of a fermion bath must remove a particle, but "${bath.operators[index].text}" ${fault}`;
      throw new InputError(cause, placeOfNode(bath.operators[index]));
    }
    const enter = { operator: sparseMatrices(scalars, model.space.size).adjoint(operator), rate, count: one };
    const leave = { operator, rate, count: neg(one) };
    if (typeof occupation === 'number') return [occupation > 0 ? { ...enter, ...entering } : { ...leave, ...leaving }];
    return [
      { ...enter, ...entering },
      { ...leave, ...leaving },
    ];
  });
}

/** Absorption has weight ν(E)·n(E) for E > 0, and emission ν(−E)·(1 + n(−E)) for E < 0. */
function bosonChannels<S>(
  { model, scope, rate, operators }: Thermal<S>,
  bath: BosonBath,
  temperature: S,
): Channel<S, Sparse<S>>[] {
  const { scalars } = scope;
  const { add, mul, neg, one, zero } = scalars;
  const density = energyFunction(scope, bath.spectrum, `the spectrum of bath "${bath.name}"`);
  /** The weight of the directions given: +1 absorbs, −1 emits. */
  const weight =
    (...directions: number[]) =>
    (energy: S): S => {
      if (scalars.negligible(energy, 0)) {
        if (!scalars.isZero(energy))
          throw new NoAnswerError('undefined', 'levels cross here, so there is no derivative');
        return weightAtZero(scope, bath, temperature, directions);
      }
      const direction = scalars.sign(energy);
      if (!directions.includes(direction)) return zero;
      const quantum = abs(scalars, energy);
      return mul(density(quantum), add(direction > 0 ? zero : one, bose(scalars, quantum, temperature)));
    };
  const [both, absorbing, emitting] = [[1, -1], [1], [-1]].map((directions) => {
    const source = { scope, bath, weight: weight(...directions) };
    return { weight: source.weight, principal: bosonParts(source, directions, temperature) };
  });
  return operators.flatMap((operator) => {
    if (!nonHermitianElement(scalars, operator)) return [{ operator, rate, count: zero, ...both }];
    return [
      { operator: sparseMatrices(scalars, model.space.size).adjoint(operator), rate, count: one, ...absorbing },
      { operator, rate, count: neg(one), ...emitting },
    ];
  });
}

/** The limit of the weight at E = 0, from the sides in `directions`. For ν(0) = 0 it is T·ν′(0) from both. */
function weightAtZero<S>(scope: Scope<S>, bath: BosonBath, temperature: S, directions: number[]): S {
  const { scalars } = scope;
  const { value, slope } = spectrumAtZero(scope, bath.spectrum);
  const isCold = scalars.isZero(temperature);
  if (value !== undefined && scalars.negligible(value, 0) && (slope !== undefined || isCold)) {
    return scalars.mul(temperature, slope ?? scalars.zero);
  }
  if (value !== undefined && isCold && directions.length === 1) return directions[0] < 0 ? value : scalars.zero;
  const cause = `bath "${bath.name}" joins states of equal energy, but its weight has no finite limit at E = 0`;
  const advice = 'Give a spectrum that starts like E, such as "spectrum: nu(E) = E", or use "kind: jumps"';
  throw new InputError(`${cause}. ${advice}`, bath.spectrum ? placeOfNode(bath.spectrum.body) : bath.place);
}

/** ν(0) and ν′(0), as far as they exist. */
function spectrumAtZero<S>(scope: Scope<S>, spectrum: FunctionOf | undefined): { value?: S; slope?: S } {
  const { zero, one } = scope.scalars;
  if (!spectrum) return { value: one, slope: zero };
  const lookup = (name: string) => {
    const value = scope.lookup(name);
    return value === undefined ? undefined : { value, slope: zero };
  };
  const dualScope = { scalars: dualScalars(scope.scalars), lookup, names: scope.names };
  for (const slope of [one, zero]) {
    try {
      const result = evaluate(binding(dualScope, spectrum.variable, { value: zero, slope }), spectrum.body);
      return slope === one ? result : { value: result.value };
    } catch (error) {
      if (!isUndefined(error)) throw error;
    }
  }
  return {};
}

function jumpChannels<S>(space: Space, bath: JumpBath, scope: Scope<S>): Channel<S, Sparse<S>>[] {
  const scalars: Scalars<S> = scope.scalars;
  const of = `of a jump of bath "${bath.name}"`;
  return bath.jumps.map((jump) => {
    const operator = operatorMatrix(space, scope, jump.operator);
    const weight = energyFunction(scope, jump.weight, `the weight ${of}`);
    return {
      operator,
      rate: nonNegative(scope, jump.rate, `the rate ${of}`),
      ...(jump.weight && { weight, principal: weightParts({ scope, bath, weight }, jump.weight) }),
      count: jump.count
        ? realValue(scope, jump.count, `the count ${of}`)
        : scalars.number(particleChange(space, operator) ?? 0),
    };
  });
}

/** By how much an operator changes the particle number, if all its elements agree on that. */
function particleChange<S>({ particles }: Space, operator: Sparse<S>): number | undefined {
  const changes = new Set(sparseEntries(operator).map(({ row, column }) => particles[row] - particles[column]));
  return changes.size > 1 ? undefined : ([...changes][0] ?? 0);
}
