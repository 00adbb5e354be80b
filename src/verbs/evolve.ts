import { range } from '../base/collections.js';
import { InputError, NoAnswerError } from '../base/errors.js';
import { integrate } from '../evolution/integrate.js';
import { timeValue } from '../evolution/time-units.js';
import { timeUnitSize, unitText } from '../model/units.js';
import type { Formula } from '../syntax/parse.js';
import type { Model } from './open.js';
import { outcomesOf, type Problem } from './problem.js';
import { readRange, type Range } from './sweep-range.js';
import { briefly, Comparison, Tally, type Cell, type Table, type TableOptions } from './sweep-table.js';

export interface EvolveOptions extends TableOptions {
  /** Bare numbers are in the model's unit of time. A list may hold `inf`. */
  readonly times: Range;
}

export type Evolution = Table;

/** Quantities in time, from the model's `initial` state at time 0, or at the first time if that is earlier. */
export function evolve(model: Model, quantities: readonly string[], options: EvolveOptions): Evolution {
  const comparison = new Comparison(model, quantities, options);
  const { problems, formulas } = comparison;
  const { parameters } = problems[0];
  const size = timeUnitSize(parameters.units);
  const { count, at, log, warning } = readRange(options.times, { file: '--times' }, (formula) =>
    timeValue(formula, parameters),
  );
  comparison.checkHeld(count, 1, 'ask for fewer times, which costs no accuracy');
  const times = range(count).map(at);
  const timeUnit = problems[0].kind ? 'ps' : parameters.units?.time;
  const unit = timeUnit ?? (parameters.units && unitText(-1, parameters.units));
  const describe = (time: number): string =>
    `time ${briefly(time / size)}${timeUnit && time < Infinity ? ` ${unit}` : ''}`;
  const rows = [...times.keys()].sort((a, b) => times[a] - times[b] || 0);
  const ascending = rows.map((row) => times[row] * size);
  const [start, end] = [Math.min(0, ascending[0]), ascending.findLast(Number.isFinite) ?? 0];

  const warnings = warning ? [warning] : [];
  const columns = problems.map((problem, index) => {
    const prefix = comparison.prefix(problem);
    const dynamics = problem.evolution?.() ?? noEvolution(problem);
    const valuesIn = (state: Float64Array, time: number) =>
      outcomesOf(formulas, (some: readonly Formula[]) => dynamics.values(some, state, time));
    // A misspelt quantity shows before the long work.
    for (const outcome of valuesIn(dynamics.initial, start)) if (outcome instanceof InputError) throw outcome;
    const general = new Set(problem.warnings);
    const [messages, failures] = [new Tally(), new Tally()];
    const cells = formulas.map(() => Array<Cell>(times.length).fill(null));
    const states = integrate(dynamics.equation, dynamics.initial, ascending, {
      start,
      describe,
      warn: (message) => general.add(message),
      onStep: (time) =>
        options.onProgress?.((index + Math.min(1, (time - start) / (end - start) || 0)) / problems.length),
    });
    let k = 0;
    for (const state of states) {
      const [row, time] = [rows[k], ascending[k++]];
      problem.warnings.clear();
      valuesIn(state, time).forEach((outcome, column) => {
        if (outcome instanceof InputError) throw outcome;
        if (outcome instanceof Error) failures.add(prefix + outcome.message, () => describe(time));
        else cells[column][row] = outcome;
      });
      for (const text of problem.warnings) if (!general.has(text)) messages.add(prefix + text, () => describe(time));
    }
    if (cells.every((column) => column.every((cell) => cell === null)))
      throw new NoAnswerError('undefined', failures.list()[0].message);
    warnings.push(
      ...[...general].map((text) => prefix + text),
      ...failures.gaps(times.length, 'times'),
      ...messages.summaries(times.length, 'times'),
    );
    return cells;
  });

  const timeCells = times.map((time): Cell => (time < Infinity ? time : 'inf'));
  const axis = { name: 'time', count: times.length, ...(log && { log }), unit, cells: timeCells };
  const cells = formulas.flatMap((_, k) => columns.map((byQuantity) => byQuantity[k]));
  return comparison.table([axis], cells, warnings);
}

function noEvolution({ method }: Problem): never {
  throw new InputError(`the method ${method} gives only stationary values here: choose a master equation to evolve`);
}
