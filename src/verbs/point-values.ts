import type { Complex } from '../algebra/scalars.js';
import { cached } from '../base/collections.js';
import { Programs } from '../generated/programs.js';
import { Memo } from '../model/memo.js';
import type { Parameters } from '../model/parameters.js';
import { SMALL_UNKNOWNS, type SolverOptions } from '../stationary/choice.js';
import type { Formula } from '../syntax/parse.js';
import type { Arithmetic } from '../system/arithmetic.js';
import { withEnoughDigits, type Care } from '../system/enough-digits.js';
import { Doubts } from '../system/floating-arithmetic.js';
import type { Calculation } from '../system/precision-ladder.js';

/**
 * The values of quantities with some parameters given. `memo` comes only with the arithmetic of doubles.
 * @internal
 */
export type Evaluator = <S, M>(
  quantities: readonly Formula[],
  arithmetic: Arithmetic<S, M>,
  given: ReadonlyMap<string, S>,
  memo?: Memo,
) => S[];

/**
 * The values of a model at point after point. A small model runs as generated code. Otherwise, and where that code
 * does not hold, each point takes the plain path, with the work that it shares with the last one kept.
 * @internal
 */
export class PointValues {
  /** One for all points, since kept work still tells it of its doubts. */
  private readonly doubts = new Doubts();
  private readonly memo: Memo;
  private readonly programs = new Map<string, Programs>();
  private last?: { quantities: readonly Formula[]; names: readonly string[]; programs: Programs };

  constructor(
    parameters: Parameters,
    private readonly evaluate: Evaluator,
    private readonly options: SolverOptions,
    private readonly warn: (message: string) => void,
  ) {
    this.memo = new Memo(parameters);
  }

  at(quantities: readonly Formula[], point: ReadonlyMap<string, number>, care: Care): Complex[] {
    const { options, doubts, memo, warn } = this;
    if (care === 'quick' && (options.solver ?? 'auto') === 'auto' && doubts.unknowns <= SMALL_UNKNOWNS) {
      const values = this.programsFor(quantities, point).values([...point.values()], warn);
      if (values) return values;
    }
    memo.point = new Map(point);
    Object.assign(doubts, new Doubts());
    let isInDoubles = true;
    const calculate: Calculation = (arithmetic) => {
      // After the run in doubles come those with more digits. What raised their doubt must raise it again next time.
      if (!isInDoubles) memo.clear();
      const kept = isInDoubles ? memo : undefined;
      isInDoubles = false;
      const given = new Map([...point].map(([name, value]) => [name, arithmetic.scalars.number(value)]));
      return this.evaluate(quantities, arithmetic, given, kept);
    };
    return withEnoughDigits(calculate, warn, care, { options, doubts });
  }

  private programsFor(quantities: readonly Formula[], point: ReadonlyMap<string, number>): Programs {
    const { last } = this;
    if (last?.quantities === quantities && hasKeys(point, last.names)) return last.programs;
    const names = [...point.keys()];
    const create = (): Programs =>
      new Programs((arithmetic, values) =>
        this.evaluate(quantities, arithmetic, new Map(names.map((name, k) => [name, values[k]]))),
      );
    const programs = cached(
      this.programs,
      JSON.stringify([names, quantities.map(({ expression }) => expression)]),
      create,
    );
    this.last = { quantities, names, programs };
    return programs;
  }
}

function hasKeys(point: ReadonlyMap<string, number>, names: readonly string[]): boolean {
  let k = 0;
  for (const name of point.keys()) if (name !== names[k++]) return false;
  return k === names.length;
}
