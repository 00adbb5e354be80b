import type { Complex } from '../algebra/scalars.js';
import { modulus } from '../algebra/scale.js';
import { lazy, range } from '../base/collections.js';
import { InputError, NoAnswerError } from '../base/errors.js';
import { checkArguments, evaluate, failAt, type Call, type Scope } from '../model/evaluate.js';
import { eigenstateRank } from '../model/names.js';
import { doubles } from '../numeric/doubles.js';
import type { Expression } from '../syntax/expression.js';
import type { Formula } from '../syntax/parse.js';
import type { DeviceDescription } from './device.js';
import { element } from './equation.js';
import { numberIn, POSITIVE, within, type Rule } from './numbers.js';
import type { OperatingPoint } from './operating-point.js';
import { dipole, type Pair } from './pairs.js';
import { screeningLength } from './screening.js';
import type { Simulator } from './simulator.js';
import { periodOf, RESOLUTION_LIMIT, type Cascade, type Mechanism, type Structure } from './structure.js';

type Change = (cascade: Cascade) => Cascade;

/** Where quantities are evaluated. */
export interface Site {
  readonly simulator: Simulator;
  readonly point?: ReadonlyMap<string, number>;
  /** Changes the grids, the basis or the scattering. */
  readonly adjust?: Change;
  /** A moment of an evolution, whose state takes the place of the stationary one. */
  readonly instant?: { readonly state: Float64Array; time(): number; drive(): number };
}

interface Request {
  readonly site: Site;
  readonly cascade: Cascade;
  readonly call: Call;
  readonly formula: Formula;
  /** An argument's value; a missing one is 0. */
  number(index: number, what: string, ...rules: Rule[]): number;
  operating(): OperatingPoint;
}

interface CascadeQuantity {
  readonly parameters: readonly string[];
  /** How many of the last parameters may be left out. */
  readonly optional?: number;
  readonly unit?: string;
  value(request: Request): number | Complex;
}

function stateAt({ cascade, call, number }: Request, index: number): number {
  const { states } = cascade.structure;
  const node = call.args[index];
  const named = node.kind === 'name' ? eigenstateRank(node.name) : undefined;
  if (named !== undefined && named < states) return named;
  const text = `a whole number from 0 to ${states - 1}`;
  return number(index, 'a state', { text, holds: (k) => Number.isInteger(k) && k >= 0 && k < states });
}

function periodAt({ number }: Request, index: number): number {
  return number(index, 'a period', { text: 'a whole number', holds: Number.isSafeInteger });
}

/** State a of period 0, and state b of period g. */
function pairAt(request: Request): Pair {
  return { row: stateAt(request, 0), column: stateAt(request, 1), shift: periodAt(request, 2) };
}

const FAR_APART = 'states that hardly overlap are not coupled: a rate or coherence between them is given as 0';

function rateBy(mechanism?: Mechanism): CascadeQuantity {
  return {
    parameters: ['from', 'to', 'period'],
    optional: 1,
    unit: '1/ps',
    value(request) {
      const { row: from, column: to, shift } = pairAt(request);
      const point = request.operating();
      const index = point.scattering.pairs.find(to, from, -shift);
      if (index < 0) request.site.simulator.warn(FAR_APART);
      return (mechanism ? point.ratesBy(mechanism) : point.rates())[index] ?? 0;
    },
  };
}

function densityElement({ site, operating }: Request, { row, column, shift }: Pair): Complex {
  const { equation, state, method } = operating();
  const index = equation.pairs.find(row, column, shift);
  if (index < 0 && method !== 'pauli') site.simulator.warn(FAR_APART);
  return index < 0 ? doubles.zero : element(equation.pairs, site.instant?.state ?? state, index);
}

function underLight({ site, cascade, call, formula, number, operating }: Request): { gain: number; current: number } {
  const { method, device, warn } = site.simulator;
  if (site.instant) {
    const advice = `solve for ${call.name}(E, amplitude), which is the value once the transient has passed`;
    failAt(formula, call, `${call.name} is an average over a cycle, and has no value at one time: ${advice}`);
  }
  const energy = number(0, 'the photon energy', POSITIVE, within(1e-6, 1e5, 'meV'));
  const amplitude = Math.abs(number(1, 'the ac amplitude', within(-1e4, 1e4, 'mV')));
  if (method === 'pauli')
    failAt(
      formula,
      call,
      'light acts through the coherences, which the Pauli equation leaves out: use --method perlind',
    );
  if (call.name === 'gain' && energy > 1.5 * cascade.constants.phononEnergy && !device.constants.has('eps_optical'))
    warn('the gain uses the refractive index √eps_static, which is too high above the phonon energy: give eps_optical');
  return operating().underLight(energy, amplitude);
}

/** The first argument, for a changed cascade. */
function adjusted({ site, call, formula }: Request, change: Change, point = site.point) {
  if (site.instant) failAt(formula, call, `${call.name} applies to stationary values only`);
  const adjust: Change = (cascade) => change(site.adjust?.(cascade) ?? cascade);
  return evaluate(cascadeScope({ ...site, point, adjust }), formula, call.args[0]);
}

function onStructure(change: (structure: Structure) => Partial<Structure>): Change {
  return (cascade) => ({ ...cascade, structure: { ...cascade.structure, ...change(cascade.structure) } });
}

const finer = onStructure(({ resolution }) => ({ resolution: 2 * resolution }));

/** Each gives any quantity for a changed cascade. */
const VARIANTS: Readonly<Record<string, Change>> = {
  finer,
  one_more_state: onStructure(({ states }) => ({ states: states + 1 })),
  phonons_only: (cascade) => ({ ...cascade, scattering: ['phonons'] }),
};
export const VARIANT_NAMES: readonly string[] = Object.keys(VARIANTS);

/** Central differences at two steps, on finer grids, whose own small steps would otherwise show in the slope. */
function derivative(request: Request): Complex {
  const { site, call, formula } = request;
  const variable = call.args[1];
  if (variable.kind !== 'name' || !site.simulator.device.parameters.names.includes(variable.name))
    return failAt(formula, variable, 'a parameter must stand here');
  const centre = request.number(1, 'the parameter');
  const at = (value: number) => adjusted(request, finer, new Map([...(site.point ?? []), [variable.name, value]]));
  const step = 1e-3 * (Math.abs(centre) || 1);
  const [near, far] = [step, 2 * step].map((h) =>
    doubles.div(doubles.sub(at(centre + h), at(centre - h)), doubles.number(2 * h)),
  );
  if (modulus(doubles.sub(near, far)) > 0.03 * Math.max(modulus(near), modulus(at(centre)) / (1e3 * step)))
    throw new NoAnswerError('not-converged', `${formula.text.trim()} is not smooth here: the states may change labels`);
  site.simulator.warn("a cascade's derivatives are finite differences, good to about 1 %");
  return doubles.add(near, doubles.div(doubles.sub(near, far), doubles.number(3)));
}

/** A state's energy or centre, in period g. */
function ofState(unit: string, value: (request: Request, state: number, period: number) => number): CascadeQuantity {
  return {
    parameters: ['state', 'period'],
    optional: 1,
    unit,
    value: (request) => value(request, stateAt(request, 0), periodAt(request, 1)),
  };
}

const ladderOf = ({ site, cascade }: Request) => site.simulator.ladder(cascade);

const FUNCTIONS: ReadonlyMap<string, CascadeQuantity> = new Map(
  Object.entries({
    gain: { parameters: ['E', 'amplitude'], optional: 1, unit: '1/cm', value: (request) => underLight(request).gain },
    mean_current: { parameters: ['E', 'amplitude'], unit: 'A/cm²', value: (request) => underLight(request).current },
    population: {
      parameters: ['state'],
      value: (request) => densityElement(request, { row: stateAt(request, 0), column: stateAt(request, 0), shift: 0 }),
    },
    rho: {
      parameters: ['a', 'b', 'period'],
      optional: 1,
      value: (request) => densityElement(request, pairAt(request)),
    },
    energy: ofState('meV', (request, k, g) => ladderOf(request).states[k].energy - g * request.cascade.bias),
    centre: ofState(
      'nm',
      (request, k, g) => ladderOf(request).states[k].centre + g * periodOf(request.cascade.structure.layers),
    ),
    dipole: {
      parameters: ['a', 'b', 'period'],
      optional: 1,
      unit: 'nm',
      value: (request) => dipole(ladderOf(request), pairAt(request)),
    },
    rate: rateBy(),
    phonon_rate: rateBy('phonons'),
    impurity_rate: rateBy('impurities'),
    lifetime: {
      parameters: ['state'],
      unit: 'ps',
      value: (request) => doubles.div(doubles.one, doubles.number(request.operating().escapeRate(stateAt(request, 0)))),
    },
    ...Object.fromEntries(
      Object.entries(VARIANTS).map(([name, change]) => [
        name,
        { parameters: ['quantity'], value: (request: Request) => adjusted(request, change) },
      ]),
    ),
    diff: { parameters: ['quantity', 'parameter'], value: derivative },
  } satisfies Record<string, CascadeQuantity>),
);

function jumpCurrent({ simulator, instant }: Site, cascade: Cascade): number {
  if (instant) throw new InputError('J_jumps applies to the stationary state only');
  return simulator.point(cascade).jumpCurrent();
}

const NAMES: ReadonlyMap<string, { unit: string; value(site: Site, cascade: Cascade): number }> = new Map([
  [
    'J',
    {
      unit: 'A/cm²',
      value: (site: Site, cascade: Cascade) => site.simulator.point(cascade).current(site.instant?.state),
    },
  ],
  ['J_jumps', { unit: 'A/cm²', value: jumpCurrent }],
  ['screening_length', { unit: 'nm', value: (_: Site, cascade: Cascade) => screeningLength(cascade) }],
]);

/** `time` in ps, and `V`, which the drive then adds to the bias. */
function ofInstant({ instant }: Site, name: string): number | undefined {
  return name === 'time' ? instant?.time() : name === 'V' ? instant?.drive() : undefined;
}

/** The parameters, with the quantities of a cascade. Nothing is worked out until it is asked for. */
function cascadeScope(site: Site): Scope<Complex> {
  const { simulator, point, adjust } = site;
  const { parameters } = simulator.device;
  const base = simulator.scope(point);
  const cascade = lazy((): Cascade => {
    const plain = simulator.cascade(point);
    const changed = adjust?.(plain) ?? plain;
    if (changed.structure.resolution <= RESOLUTION_LIMIT) return changed;
    throw new NoAnswerError('over-budget', `finer grids are past the limit of a resolution of ${RESOLUTION_LIMIT}`);
  });
  const scope: Scope<Complex> = {
    scalars: doubles,
    names: () => [...base.names(), ...NAMES.keys(), ...(site.instant ? ['time', 'V'] : [])],
    functionNames: [...FUNCTIONS.keys()],
    lookup(name) {
      if (parameters.isDefinition(name)) return evaluate(scope, parameters.formulaOf(name) as Formula);
      if (parameters.has(name)) return base.lookup(name);
      const value = NAMES.get(name)?.value(site, cascade()) ?? ofInstant(site, name);
      return value === undefined ? undefined : doubles.number(value);
    },
    call(call, formula) {
      const quantity = FUNCTIONS.get(call.name);
      if (!quantity) return undefined;
      const least = quantity.parameters.length - (quantity.optional ?? 0);
      checkArguments(formula, call, quantity.parameters.slice(0, Math.max(least, call.args.length)));
      const value = quantity.value({
        site,
        call,
        formula,
        cascade: cascade(),
        operating: () => simulator.point(cascade()),
        number: (index, what, ...rules) =>
          index < call.args.length ? numberIn(scope, { ...formula, expression: call.args[index] }, what, ...rules) : 0,
      });
      return typeof value === 'number' ? doubles.number(value) : value;
    },
  };
  return scope;
}

export function cascadeValues(site: Site, quantities: readonly Formula[]): Complex[] {
  const scope = cascadeScope(site);
  return quantities.map((quantity) => {
    const value = evaluate(scope, quantity);
    if (Number.isFinite(value.re + value.im)) return value;
    throw new NoAnswerError('undefined', `${quantity.text.trim()} is past the limit of 1e308`);
  });
}

export function defaultQuantities({ structure }: Cascade): string[] {
  return ['J', ...range(structure.states).map((state) => `population(${state})`)];
}

/** The unit of a parameter that is the bias, T, a layer's width or its doping. */
function parameterUnit(name: string, { layers }: DeviceDescription): string | undefined {
  const standsAs = (formula?: Formula): boolean =>
    formula?.expression.kind === 'name' && formula.expression.name === name;
  if (layers.some(({ width }) => standsAs(width))) return 'nm';
  if (layers.some(({ doping }) => standsAs(doping))) return 'cm^-3';
  return name === 'bias' ? 'mV' : name === 'T' ? 'K' : undefined;
}

/** The unit of a bare quantity or parameter, or of a sum of like ones. */
export function unitOf(
  node: Expression,
  device: DeviceDescription,
  light: ReadonlyMap<string, string>,
): string | undefined {
  if (node.kind === 'name') {
    if (device.parameters.has(node.name)) return parameterUnit(node.name, device) ?? light.get(node.name);
    return node.name === 'V' ? 'mV' : NAMES.get(node.name)?.unit;
  }
  if (node.kind === 'negate') return unitOf(node.operand, device, light);
  if (node.kind === 'sum') {
    const [first, ...others] = node.terms.map((term) => unitOf(term, device, light));
    return others.every((unit) => unit === first) ? first : undefined;
  }
  if (node.kind !== 'call' || node.args.length === 0) return undefined;
  const keepsUnit = [...VARIANT_NAMES, 'abs'].includes(node.name);
  return keepsUnit ? unitOf(node.args[0], device, light) : FUNCTIONS.get(node.name)?.unit;
}
