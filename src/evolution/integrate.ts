import { lazy } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import { HARMLESS_SPAN } from './coast.js';
import type { LinearEquation } from './equation.js';
import { Stepper, type StepperOptions } from './stepper.js';
import { distance } from './vectors.js';

/** An error estimate above the first gets a warning, and one above the second no answer. */
const [NOTED_ERROR, FATAL_ERROR] = [1e-8, 1e-3];

export interface IntegrationOptions extends Partial<Omit<StepperOptions, 'twinOf'>> {
  /** When the initial state holds. The default is 0. */
  readonly start?: number;
  warn(message: string): void;
}

/**
 * The solution at each of the ascending `times`, of which the last may be infinite. Over long times a second run with
 * the entries and the edges of pulses moved by a rounding measures what doubles can still tell.
 */
export function* integrate(
  equation: LinearEquation,
  initial: Float64Array,
  times: readonly number[],
  { start = 0, warn, onStep, describe = (time) => `time ${time}` }: IntegrationOptions,
): Generator<Float64Array> {
  const stepper = new Stepper(equation, initial, start, { describe, onStep });
  const twin = lazy(() => new Stepper(equation, initial, start, { describe, twinOf: stepper }));
  const stateAt = (runner: Stepper, time: number): Float64Array => {
    if (time < Infinity) {
      runner.advanceTo(time);
      return runner.state;
    }
    const { state, reached } = runner.finish();
    if (reached === Infinity && runner === stepper)
      warn('the state keeps oscillating and has no limit: at time inf, its time average is used');
    return state;
  };
  let worst = { error: NOTED_ERROR, time: NaN };
  for (const time of times) {
    const state = stateAt(stepper, time);
    const isExposed = stepper.isStored && (time === Infinity || stepper.exposure > HARMLESS_SPAN);
    const error = (isExposed ? distance(state, stateAt(twin(), time)) : 0) + (time < Infinity ? stepper.blur : 0);
    if (!(error <= FATAL_ERROR)) {
      const cause = `at ${describe(time)} the state hangs on the rounding of the rates, energies and times`;
      const advice = stepper.hasFineEdge ? 'move a short pulse nearer to time 0' : 'ask for shorter times or inf';
      throw new NoAnswerError('not-converged', `${cause}: ${advice}`);
    }
    if (error > worst.error) worst = { error, time };
    yield state;
  }
  if (worst.error > NOTED_ERROR) {
    warn(`at ${describe(worst.time)}, rounding leaves an error of about ${worst.error.toExponential(0)} in the state`);
  }
}
