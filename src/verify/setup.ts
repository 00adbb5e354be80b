import type { Complex } from '../algebra/scalars.js';
import { cached, lazy } from '../base/collections.js';
import { PerlindError } from '../base/errors.js';
import type { Manuscript } from '../latex/read.js';
import type { Scope } from '../model/evaluate.js';
import type { ModelDescription } from '../model/model.js';
import { Parameters, type Assignment } from '../model/parameters.js';
import { mapSetting, parameterScope } from '../model/setting.js';
import { standInValues } from '../model/stand-ins.js';
import { doubles } from '../numeric/doubles.js';
import type { Precise } from '../numeric/precise.js';
import { quantityScope } from '../quantities/evaluate.js';
import { UNPROVED_EQUALITY } from '../series/scalars.js';
import { namesIn } from '../syntax/expression.js';
import type { Formula } from '../syntax/parse.js';
import { exactProblem, withinBudget, type ExactOptions, type ExactProblem } from '../verbs/exact-problem.js';
import { modelProblem, type ModelProblem } from '../verbs/model-problem.js';
import { Notation, type Definition, type Indices } from './notation.js';
import { refinedArithmetic } from './refinement.js';

/** What a claims file, a group or a claim says about the model, with all that it inherits. */
export interface Setting {
  readonly model?: ModelDescription;
  readonly options: ExactOptions;
  /** Further symbols, or other values for the model's. */
  readonly parameters: readonly Assignment[];
  readonly settings: readonly Assignment[];
  readonly definitions: readonly Definition[];
  readonly symbols: ReadonlyMap<string, string>;
  readonly indices: Indices;
  readonly manuscript?: Manuscript;
  /** Each is assumed positive. */
  readonly conditions: readonly Condition[];
}

export interface Condition {
  readonly text: string;
  readonly positive: Formula;
}

/** Values for the symbols. One that is missing has the model's value. */
export type Values = ReadonlyMap<string, number>;

/** A model under one setting. The claims that share it share its solutions. */
export class Setup {
  readonly notation: Notation;
  readonly problem: ModelProblem;
  private readonly scopes = new Map<string, Scope<Precise>>();
  private readonly assumptionsOfEquations = lazy(() => this.countAssumptions(this.unsolved()));
  private solved?: ExactProblem;

  constructor(
    readonly setting: Setting,
    described: ModelDescription,
  ) {
    const { settings, definitions, indices, options } = setting;
    const { declared, definitions: own, units } = described.parameters;
    const all = [...new Map([...declared, ...setting.parameters].map((each) => [each.name, each])).values()];
    const given = [
      ...[...all, ...own].map(({ name }) => name),
      ...settings.flatMap(({ formula }) => [...namesIn(formula.expression)]),
    ].filter((name) => !['i', 'pi', 'inf'].includes(name));
    this.notation = new Notation(
      described,
      given,
      new Map([...described.symbols, ...setting.symbols]),
      definitions,
      indices,
      setting.manuscript?.macros,
    );
    const added = this.notation.assignments();
    const kept = own.filter(({ name }) => !added.some((definition) => definition.name === name));
    const parameters = new Parameters(all, units, [...kept, ...added], settings);
    this.problem = modelProblem({ ...described, parameters, symbols: this.notation.symbols }, options);
  }

  /** The model's own point. Only the symbols that a setting brought in need values there. */
  readonly home: () => Values = lazy(() => standInValues(this.problem.parameters));

  /** The value of each symbol at the model's own point. */
  readonly homeValues: () => Values = lazy(() => {
    const scope = this.parametersAt(this.home());
    return new Map(this.problem.parameters.symbols.map((name) => [name, scope.lookup(name)?.re as number]));
  });

  parametersAt(values: Values): Scope<Complex> {
    return parameterScope(doubles, this.problem.parameters, mapSetting({ given: values }, doubles.number));
  }

  /** The model solved in numbers, by a route that knows no closed form. */
  numbers(values: Values, digits: number): Scope<Precise> {
    return cached(this.scopes, JSON.stringify([digits, ...values]), () =>
      quantityScope(this.problem.system(refinedArithmetic(digits), values)),
    );
  }

  /** The model in exact arithmetic. The last claim's work is kept only if it assumed no more than the equations do. */
  exact(): ExactProblem {
    const solved = this.solved?.problem.warnings.has(UNPROVED_EQUALITY) ? undefined : this.solved;
    const shared = solved && this.assumptionsOfEquations();
    if (solved && shared !== undefined && shared === this.countAssumptions(solved)) return solved;
    return (this.solved = this.unsolved());
  }

  /** The formula, ready to be evaluated. */
  expanded(formula: Formula): Formula {
    return { ...formula, expression: this.notation.expand(formula) };
  }

  private unsolved(): ExactProblem {
    return exactProblem(this.problem.model, this.setting.options);
  }

  /** Once the equations are set up. Nothing where they are out of reach. */
  private countAssumptions(exact: ExactProblem): number | undefined {
    const { system, field } = exact;
    try {
      withinBudget(exact, this.setting.options, () => system.scattering() ?? system.generator());
      return field.branch.assumptions.length + field.provisos.count();
    } catch (error) {
      if (error instanceof PerlindError) return undefined;
      throw error;
    }
  }
}
