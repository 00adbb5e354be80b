import { lazy } from '../base/collections.js';
import { PerlindError, unless } from '../base/errors.js';
import { checkIdleTemperatures } from '../kinetics/channels.js';
import { methodNamed, type Method } from '../kinetics/methods.js';
import { doubledTermWarnings } from '../model/doubled-terms.js';
import type { ModelDescription } from '../model/model.js';
import { mapSetting } from '../model/setting.js';
import { defaultQuantities, evaluateQuantity, quantityScope } from '../quantities/evaluate.js';
import { checkSolverOptions, type SolverOptions } from '../stationary/choice.js';
import { countUnknowns } from '../stationary/floating.js';
import type { Formula } from '../syntax/parse.js';
import type { Arithmetic } from '../system/arithmetic.js';
import { Cancellation, watched } from '../system/cancellation.js';
import { PRECISE_UNKNOWN_LIMIT, withEnoughDigits } from '../system/enough-digits.js';
import { doubleArithmetic, Doubts } from '../system/floating-arithmetic.js';
import { hiddenState } from '../system/hidden-state.js';
import { withDigits, type Calculation } from '../system/precision-ladder.js';
import { System } from '../system/system.js';
import { modelDynamics } from './evolve-model.js';
import { PointValues, type Evaluator } from './point-values.js';
import { readSettings, type Options, type Problem } from './problem.js';
import { modelUnits } from './sweep-units.js';

/** A transmission has no unknowns to count. For four modes it takes a few tenths of a second in 50 digits. */
const CONFIRMED_JUNCTION_STATES = 16;

export interface ModelProblem extends Problem {
  /** With the settings applied. */
  readonly model: ModelDescription;
  readonly kinetics: Method;
  /** The system at the model's values, or at `point`, in a rounding arithmetic. */
  system<S, M>(arithmetic: Arithmetic<S, M>, point?: ReadonlyMap<string, number>): System<S, M>;
}

export function modelProblem(described: ModelDescription, options: Options & SolverOptions): ModelProblem {
  const model = { ...described, parameters: described.parameters.with({ settings: readSettings(options) }) };
  const kinetics = methodNamed(options.method, options.lambShift);
  checkSolverOptions(options);
  checkIdleTemperatures(model);
  let doubts = new Doubts();
  const standing = doubledTermWarnings(model);
  const warnings = new Set(standing);
  const warn = (message: string): void => void warnings.add(message);
  const system: ModelProblem['system'] = (arithmetic, point = new Map()) =>
    new System(model, kinetics, arithmetic, mapSetting({ given: point }, arithmetic.scalars.number));
  const evaluate: Evaluator = (quantities, arithmetic, given, memo) => {
    const scope = quantityScope(new System(model, kinetics, arithmetic, { given }, memo));
    return quantities.map((quantity) => evaluateQuantity(scope, quantity));
  };
  const calculation =
    (quantities: readonly Formula[], point: ReadonlyMap<string, number> = new Map()): Calculation =>
    (arithmetic) =>
      evaluate(quantities, arithmetic, mapSetting({ given: point }, arithmetic.scalars.number).given);
  // A limit needs no value for its parameter, so a model that lacks one is not refused by these questions.
  const isCostly = (point?: ReadonlyMap<string, number>, hear = warn): boolean =>
    unless(PerlindError, () => system(doubleArithmetic(hear), point).usesQuadrature()) ?? false;
  // Asked once, since a quick point takes less time than the question.
  const isCostlyAsFiled = lazy(() => isCostly(undefined, () => undefined));
  const isLargeJunction = (): boolean => kinetics.isScattering === true && model.space.size > CONFIRMED_JUNCTION_STATES;
  const points = new PointValues(model.parameters, evaluate, options, warn);
  return {
    model,
    kinetics,
    system,
    warnings,
    title: model.title,
    method: kinetics.name,
    lambShift: options.lambShift ?? false,
    parameters: model.parameters,
    symbols: model.symbols,
    defaultQuantities: () => Object.values(defaultQuantities(system(doubleArithmetic(warn)))).flat(),
    evolution() {
      const notes = new Cancellation();
      const rough = system(watched(doubleArithmetic(warn), notes));
      return modelDynamics(
        rough,
        lazy(() => hiddenState(rough, notes, system)),
      );
    },
    unitOf: modelUnits(model),
    solverReport: () => doubts.report?.(),
    gainsFromCare(point) {
      if (isCostlyAsFiled() || isLargeJunction()) return false;
      if (kinetics.isScattering) return true;
      const silent = doubleArithmetic(() => undefined);
      const sectors = unless(PerlindError, () => system(silent, point).sectors());
      return sectors !== undefined && countUnknowns(sectors) <= PRECISE_UNKNOWN_LIMIT;
    },
    preciseValues(quantities, digits, point) {
      standing.forEach(warn);
      return withDigits(calculation(quantities, point), warn, digits, !isCostly(point));
    },
    values(quantities, point, care = point ? 'quick' : 'thorough') {
      // A sweep clears the warnings at each point.
      standing.forEach(warn);
      if (care === 'quick' ? isCostlyAsFiled() : isCostly(point)) care = 'costly';
      if (care === 'thorough' && isLargeJunction()) care = 'wary';
      if (point) return points.at(quantities, point, care);
      doubts = new Doubts();
      return withEnoughDigits(calculation(quantities), warn, care, { options, doubts });
    },
  };
}
