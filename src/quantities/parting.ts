import { rounds } from '../algebra/components.js';
import { range } from '../base/collections.js';
import { PerlindError } from '../base/errors.js';
import { mapSetting } from '../model/setting.js';
import { preciseScalars, type Precise } from '../numeric/precise.js';
import { seededRandom } from '../symbolic/modular.js';
import { preciseArithmetic } from '../system/floating-arithmetic.js';
import type { System } from '../system/system.js';

const DIGITS = 160;
/** In units of the parameter's own size. At the near distance the digits show a difference of order 25. */
const DISTANCE = { near: 1.37e-5, far: 0.437 };
/** The relative step over which a power is read off. */
const STEP = 0.01;

/** The value of the expanded parameter at this ε. `system` has the other parameters. */
export type Path = <M>(system: System<Precise, M>, epsilon: Precise) => Precise;

/**
 * The highest power of ε at which two energies part, or two transition energies under `secular`, or at which the
 * amplitude that fixes a state's phase begins. No series can tell that, so it is read off the spectrum in many digits.
 * It is infinite where they part beyond those digits, as by e^(−1/ε).
 */
export function partingOrder<S, M>(system: System<S, M>, name: string, path: Path, unit: number): number {
  const scalars = preciseScalars(DIGITS);
  const { sub, number, logMagnitude } = scalars;
  const random = seededRandom(5);
  // A closed form is for all values, and not for the coincidences of the model's.
  const generic = (value: number): number => (rounds(system.scalars) ? value : (value || 1) * (1 + random() / 64));
  const setting = mapSetting(system.setting, (value) => number(generic(system.scalars.approximate(value).re)));
  const arithmetic = preciseArithmetic(DIGITS, () => undefined);
  const others = system.at(arithmetic, setting);
  const { keepsOnlyResonances, populationsOnly } = system.method;

  /** log₁₀ of each difference between neighbours that is not rounding, and of each first amplitude. */
  function sizesAt(distance: number): number[] {
    const given = new Map([...setting.given, [name, path(others, number(distance * unit))]]);
    const shifts = new Map([...setting.shifts].filter(([shifted]) => shifted !== name));
    const { states } = system.at(arithmetic, { ...setting, given, shifts }).spectrum();
    const energies = states.map(({ energy }) => energy);
    const floor = Math.max(...energies.map(logMagnitude)) + 20 - DIGITS;
    const spacings = (values: readonly Precise[]): number[] => {
      const sorted = values.toSorted((a, b) => scalars.sign(sub(a, b)));
      const sizes = range(sorted.length - 1).map((k) => logMagnitude(sub(sorted[k + 1], sorted[k])));
      return sizes.filter((size) => size > floor);
    };
    const gaps = keepsOnlyResonances && !populationsOnly ? energies.flatMap((a) => energies.map((b) => sub(a, b))) : [];
    const firsts = states.map(({ amplitudes }) => amplitudes.map(logMagnitude).find((size) => size > 20 - DIGITS) ?? 0);
    return [...spacings(energies), ...spacings(gaps), ...firsts];
  }

  const [near, beside] = [1, 1 + STEP].map((factor) => sizesAt(factor * DISTANCE.near));
  try {
    if (sizesAt(DISTANCE.far).length > near.length) return Infinity;
  } catch (error) {
    // So far out, the model need not be valid.
    if (!(error instanceof PerlindError)) throw error;
  }
  const powers = near.map((size, k) => (beside[k] - size) / Math.log10(1 + STEP));
  // A block is expanded in units of its largest part.
  const order = powers.reduce((a, b) => Math.max(a, b), 0) - powers.reduce((a, b) => Math.min(a, b), 0);
  return near.length === beside.length ? Math.floor(order + 0.25) : Infinity;
}
