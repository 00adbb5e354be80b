import { isReal } from '../algebra/functions.js';
import type { Scalars } from '../algebra/scalars.js';
import { isInRange } from '../algebra/scale.js';
import { cached } from '../base/collections.js';
import { InputError, isUndefined } from '../base/errors.js';
import { doubles } from '../numeric/doubles.js';
import { namesIn } from '../syntax/expression.js';
import { placeOfNode, quoted, type Formula } from '../syntax/parse.js';
import { evaluate, type Scope } from './evaluate.js';
import type { Memo } from './memo.js';
import type { Parameters } from './parameters.js';

/** What one calculation puts in place of the file's values. */
export interface Setting<S> {
  /** Values that replace parameters: the symbols of a closed form, or the point of a sweep. */
  readonly given: ReadonlyMap<string, S>;
  /** Added to a parameter, whatever gives its value. A derivative enters here. */
  readonly shifts?: ReadonlyMap<string, S>;
  /** The μ and T of baths, by name. Linear response enters here. */
  readonly baths?: ReadonlyMap<string, { readonly mu: S; readonly temperature: S }>;
}

export function mapSetting<S, T>({ given, shifts, baths }: Setting<S>, convert: (value: S) => T): Required<Setting<T>> {
  const converted = (values: Iterable<[string, S]> = []) =>
    new Map([...values].map(([name, value]) => [name, convert(value)]));
  return {
    given: converted(given),
    shifts: converted(shifts),
    baths: new Map(
      [...(baths ?? [])].map(([name, { mu, temperature }]) => [
        name,
        { mu: convert(mu), temperature: convert(temperature) },
      ]),
    ),
  };
}

/** The parameters and definitions as values of one arithmetic. Each is worked out once, when first used. */
export function parameterScope<S>(
  scalars: Scalars<S>,
  parameters: Parameters,
  setting: Setting<S>,
  memo?: Memo,
): Scope<S> {
  const values = new Map<string, S>();
  const valueOf = (name: string): S => {
    const formula = parameters.formulaOf(name);
    let value = setting.given.get(name);
    if (value === undefined) {
      if (!formula) throw parameters.valueMissing(name);
      value = parameters.isDefinition(name)
        ? evaluate(scope, formula)
        : realValue(scope, formula, `the parameter "${name}"`);
    }
    const shift = setting.shifts?.get(name);
    return shift === undefined ? value : scalars.add(value, shift);
  };
  const scope: Scope<S> = {
    scalars,
    memo,
    lookup: (name) => (parameters.has(name) ? cached(values, name, () => valueOf(name)) : undefined),
    names: () => [...parameters.names, ...parameters.definitions.map(({ name }) => name)],
  };
  return scope;
}

/** Runs `work` on a formula of the model. A value that does not exist there is the input's fault. */
export function inFormula<T>(formula: Formula, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isUndefined(error)) throw error;
    throw new InputError(`${error.message}, in ${quoted(formula)}`, placeOfNode(formula));
  }
}

/** The value of a formula that must be real and finite. `what` names it in the error. */
export function realValue<S>(scope: Scope<S>, formula: Formula, what: string): S {
  const { scalars } = scope;
  const value = inFormula(formula, () => evaluate(scope, formula));
  const fail = (rule: string): never => {
    throw new InputError(`${what} must be ${rule}, but ${quoted(formula)} is not`, placeOfNode(formula));
  };
  if (!isInRange(scalars, scalars.re(value))) fail('within ±1e308');
  if (!isReal(scalars, value)) fail('real');
  return scalars.re(value);
}

/** ±1 where a formula is ±∞, itself or through a parameter, and 0 where it is finite. */
export function infiniteSign(parameters: Parameters, formula: Formula, replaced: ReadonlyMap<string, unknown>): number {
  const values = new Map<Formula, number>();
  const valueOf = (part: Formula): number => {
    const lookup = (name: string) => {
      const source = parameters.formulaOf(name);
      if (name === 'inf' && !source) return doubles.number(Infinity);
      // Only the sign of a finite factor matters, so one that has no value here counts as 1.
      return doubles.number(source && !replaced.has(name) ? cached(values, source, () => valueOf(source)) : 1);
    };
    return inFormula(part, () => evaluate({ scalars: doubles, lookup, names: () => [] }, part).re);
  };
  const names = parameters.closure(namesIn(formula.expression));
  const holdsInfinity = names.has('inf') || parameters.infinite.some((name) => names.has(name) && !replaced.has(name));
  if (parameters.has('inf') || !holdsInfinity) return 0;
  const value = valueOf(formula);
  if (Number.isNaN(value)) throw new InputError(`${quoted(formula)} has no value at infinity`, placeOfNode(formula));
  return Number.isFinite(value) ? 0 : Math.sign(value);
}

/** The value of each parameter that has one, as results record them. JSON has no infinity, so that is text. */
export function parameterValues(
  parameters: Parameters,
  point: ReadonlyMap<string, number> = new Map(),
): Record<string, number | 'inf' | '-inf'> {
  const scope = parameterScope(doubles, parameters, mapSetting({ given: point }, doubles.number));
  const hasValue = (name: string): boolean =>
    [...parameters.closure([name])].every((input) => point.has(input) || parameters.formulaOf(input));
  return Object.fromEntries(
    parameters.names.filter(hasValue).map((name) => {
      const formula = parameters.formulaOf(name);
      const sign = formula && !point.has(name) ? infiniteSign(parameters, formula, point) : 0;
      return [name, sign ? (sign > 0 ? 'inf' : '-inf') : (scope.lookup(name)?.re as number)];
    }),
  );
}
