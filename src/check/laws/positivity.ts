import { inner, magnitude } from '../../algebra/functions.js';
import type { Complex } from '../../algebra/scalars.js';
import { minimumBy, range } from '../../base/collections.js';
import { NoAnswerError } from '../../base/errors.js';
import { integrate } from '../../evolution/integrate.js';
import { modelEquation } from '../../evolution/model-equation.js';
import { applyDissipator } from '../../kinetics/generator.js';
import { timeUnitSize } from '../../model/units.js';
import { doubles } from '../../numeric/doubles.js';
import { applyBlock } from '../../spectrum/eigensystem.js';
import { diagonaliseDoubles } from '../../spectrum/floating.js';
import { parseFormula, type Formula } from '../../syntax/parse.js';
import { smallestEigenvalue } from '../../system/positivity.js';
import { System } from '../../system/system.js';
import { short } from '../arbitrary-values.js';
import { shown, STATE_ACCURACY, vanishing, type Law, type Miss, type Residual, type Test } from '../law.js';
import { elementName } from '../probes.js';
import { energySize, rateSize } from '../sizes.js';
import { stateOf } from '../state.js';
import type { Trial } from '../trial.js';
import { provesLindbladForm } from './complete-positivity.js';

/** The integrator warns of any error above this. */
const EVOLUTION_ACCURACY = 1e-8;
/** Times in units of the fastest decay. A state on the edge leaves early, and a slow bath acts late. */
const TIMES = [1e-4, 1e-3, 1e-2, 0.03, 0.1, 0.3, 1, 3, 10, 100, 1e4];
/** Past this many unknowns the cost grows with the time, so that ends after some periods of the fastest motion. */
const [LADDER_UNKNOWNS, MOST_PERIODS] = [150, 30];
/** The search for a state that drains a population costs the fourth power of the number of states. */
const SEARCH_LIMIT = 16;

function lowestPopulation<S, M>(system: System<S, M>, state: M): { name: string; value: number } {
  const populations = system
    .matrices()
    .entries(state)
    .flatMap(({ row, column, value }) => (row === column ? { row, value: system.scalars.approximate(value).re } : []));
  const { row, value } = minimumBy(populations, (population) => population.value);
  return { name: `population ${elementName(system, row, row)} =`, value };
}

function lowestEigenvalue<S, M>(system: System<S, M>, state: M): { name: string; value: number } {
  return { name: 'eigenvalue', value: smallestEigenvalue(system, state) };
}

function stationary(lowest: typeof lowestEigenvalue): Test {
  return vanishing(<S, M>(system: System<S, M>): Residual<S>[] => {
    const { name, value } = lowest(system, system.stationary().state);
    const describe = (size: string): string => `the stationary state has the negative ${name} ${size}`;
    return [{ value: system.scalars.number(Math.min(0, value)), tolerance: () => STATE_ACCURACY, describe }];
  });
}

/** Follows a state without the drive, by the integrator of `evolve`, and gives its most negative moment. */
function evolved({ system }: Trial, initial: Formula, lowest: typeof lowestEigenvalue): Miss | undefined {
  const { model, method, arithmetic, setting } = system;
  const started = new System({ ...model, initial, drive: undefined }, method, arithmetic, setting);
  const { equation, initial: start, toOperator } = modelEquation(started);
  const [rate, unit] = [rateSize(system.matrices(), system.generator()), timeUnitSize(model.parameters.units)];
  const fastest = rate + energySize(system) || 1;
  const longest = equation.size > LADDER_UNKNOWNS ? MOST_PERIODS / fastest : Infinity;
  const times = [...new Set(TIMES.map((time) => short(Math.min(longest, time / (rate || fastest)) / unit)))];
  const found: { name: string; value: number; time: number }[] = [];
  let isAccurate = true;
  const warn = (): void => void (isAccurate = false);
  const follow = (some: number[]): void => {
    const states = [
      ...integrate(
        // More digits would take seconds, and the short times tell enough.
        { ...equation, precise: undefined },
        start,
        some.map((time) => time * unit),
        { warn },
      ),
    ];
    if (isAccurate) found.push(...states.map((state, k) => ({ ...lowest(started, toOperator(state)), time: some[k] })));
  };
  try {
    follow(times.filter(Number.isFinite));
  } catch (error) {
    if (!(error instanceof NoAnswerError)) throw error;
  }
  // The long times hang on rounding, or the state runs away. The short ones still count.
  if (found.length === 0) {
    isAccurate = true;
    follow([...new Set(times.map((time) => Math.min(time, short(Math.min(1e5 / fastest, 1 / rate) / unit))))]);
  }
  if (found.length === 0) throw new NoAnswerError('not-converged', 'the evolution hangs on rounding');
  const { name, value, time } = minimumBy(found, (moment) => moment.value);
  if (value >= -EVOLUTION_ACCURACY) return undefined;
  const text = initial.text.trim();
  const when = `${time}${model.parameters.units?.time ? ` ${model.parameters.units.time}` : ''}`;
  const message = `the state ${text} has at time ${when} the negative ${name} ${shown(value)}`;
  return { message, violation: -value, tolerance: EVOLUTION_ACCURACY, initial: text, time };
}

/**
 * The pure state, with short whole amplitudes, that drains an empty eigenstate k fastest. There dρ_kk/dt is a quadratic
 * form in the other amplitudes, so this is its lowest eigenvector.
 */
function drainingState({ system }: Trial): Formula | undefined {
  const [matrices, generator, { kind, order }] = [system.matrices(), system.generator(), system.basis()];
  if (kind !== 'eigen' || matrices.size > SEARCH_LIMIT) return undefined;
  const candidates = system.groups().flatMap((group) => {
    const flows = group.map((column) =>
      group.map((row) => {
        const change = applyDissipator(
          matrices,
          generator,
          matrices.fromEntries([{ row, column, value: doubles.one }]),
        );
        const populations = matrices.entries(change).filter((entry) => entry.row === entry.column);
        return new Map(populations.map((entry) => [entry.row, entry.value]));
      }),
    );
    return range(matrices.size).flatMap((empty) => {
      const others = [...group.keys()].filter((k) => group[k] !== empty);
      if (others.length < 2) return [];
      const form = others.map((j) => others.map((k) => flows[j][k].get(empty) ?? doubles.zero));
      const { values, vectors } = diagonaliseDoubles(form);
      const lowest = minimumBy([...values.keys()], (k) => values[k].re);
      return [{ rate: values[lowest].re, form, vector: vectors[lowest], states: others.map((k) => group[k]) }];
    });
  });
  const draining = candidates.filter(({ rate }) => rate < -EVOLUTION_ACCURACY * rateSize(matrices, generator));
  if (draining.length === 0) return undefined;
  const { rate, form, vector, states } = minimumBy(draining, (candidate) => candidate.rate);
  const largest = minimumBy(vector, (entry) => -magnitude(doubles, entry));
  for (let scale = 1; scale < 1e6; scale = Math.ceil(1.3 * scale)) {
    const whole = vector
      .map((entry) => doubles.div(entry, largest))
      .map(({ re, im }): Complex => ({ re: Math.round(scale * re) + 0, im: Math.round(scale * im) + 0 }));
    const overlap = (other: readonly Complex[]): number => inner(doubles, whole, other).re;
    if (overlap(applyBlock(doubles, form, whole)) > 0.5 * rate * overlap(whole)) continue;
    return parseFormula(stateOf([order.map((state) => whole[states.indexOf(state)] ?? doubles.zero)]).initial);
  }
  return undefined;
}

export const positivity: Law = {
  name: 'positivity',
  statement: 'Stationary and evolved states have no negative eigenvalue',
  // A negative population says more than a negative eigenvalue, so it is looked for first.
  tests: [
    stationary(lowestPopulation),
    {
      share: 0.3,
      run(trial: Trial): Miss | undefined {
        const initial = drainingState(trial);
        return initial && evolved(trial, initial, lowestPopulation);
      },
    },
    stationary(lowestEigenvalue),
    { share: 0.3, run: (trial, initial) => evolved(trial, initial, lowestEigenvalue) },
  ],
  // Lindblad's theorem.
  prove: provesLindbladForm,
};
