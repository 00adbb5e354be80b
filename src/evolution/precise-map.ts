import type { Sectors } from '../algebra/matrices.js';
import type { Complex } from '../algebra/scalars.js';
import { sparseMatrices } from '../algebra/sparse.js';
import { mapSetting } from '../model/setting.js';
import { doubles } from '../numeric/doubles.js';
import { ketEntries } from '../spectrum/spectrum.js';
import { RealForm } from '../stationary/real-form.js';
import { preciseArithmetic } from '../system/floating-arithmetic.js';
import type { System } from '../system/system.js';
import type { PreciseMap } from './equation.js';

/** The generator of `rough` with more digits, on the coherences in `groups`. Quadrature would take too long. */
export function preciseMap<M>(rough: System<Complex, M>, groups: Sectors, digits: number): PreciseMap | undefined {
  if (rough.usesQuadrature()) return undefined;
  // Doubles have given the warnings.
  const arithmetic = preciseArithmetic(digits, () => {});
  const setting = mapSetting(rough.setting, ({ re }) => arithmetic.scalars.number(re));
  const system = rough.at(arithmetic, setting);
  if (JSON.stringify(system.sectors()) !== JSON.stringify(rough.sectors())) return undefined;
  const { scalars } = system;
  const { labels, kind } = rough.basis();
  const form = new RealForm({ matrices: system.matrices(), generator: system.generator(), groups, labels });
  const rows = form.slots.map(() => form.slots.map(() => scalars.zero));
  form.assemble((row, column, value) => (rows[row][column] = scalars.add(rows[row][column], value)));
  if (kind === 'product') return { rows, enter: (vector) => vector, leave: (vector) => vector };

  // Close levels have other eigenstates than doubles found.
  const matrices = sparseMatrices(doubles, labels.length);
  const { mul, adjoint, fromEntries, zero } = matrices;
  const kets = system.spectrum().states.flatMap(ketEntries);
  const overlaps = mul(
    adjoint(fromEntries(kets.map((entry) => ({ ...entry, value: scalars.approximate(entry.value) })))),
    fromEntries(rough.spectrum().states.flatMap(ketEntries)),
  );
  const slots = new RealForm({ matrices, generator: { hamiltonian: zero, drift: zero, jumps: [] }, groups, labels });
  const turned = (unitary: typeof overlaps) => (vector: Float64Array) => {
    const state = slots.toOperator(Array.from(vector, (value) => doubles.number(value)));
    return Float64Array.from(slots.toVector(mul(mul(unitary, state), adjoint(unitary))), ({ re }) => re);
  };
  return { rows, enter: turned(overlaps), leave: turned(adjoint(overlaps)) };
}
