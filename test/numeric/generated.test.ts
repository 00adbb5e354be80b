import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { moduleOf } from '../../src/generated/compile.js';
import { trace } from '../../src/generated/programs.js';
import { Tape } from '../../src/generated/tape.js';
import { tracedArithmetic } from '../../src/generated/traced-arithmetic.js';
import { defineModel, solve, sweep } from '../../src/index.js';
import { EigenSolver } from '../../src/numeric/eigen.js';
import { evaluateQuantity, quantityScope } from '../../src/quantities/evaluate.js';
import { withEnoughDigits } from '../../src/system/enough-digits.js';
import { System } from '../../src/system/system.js';
import { models } from '../../src/testing.js';
import { readQuantities } from '../../src/verbs/problem.js';
import { chain } from '../support/chain.js';
import { derivation, expectClose } from '../support/reference.js';

const METHODS = ['perlind', 'redfield', 'redfield-no-p', 'secular', 'pauli'];

afterEach(() => vi.restoreAllMocks());

function calculationOf(model, options, quantities, names) {
  const problem = model.problem(options);
  const formulas = readQuantities(quantities);
  return (arithmetic, values) => {
    const given = new Map(names.map((name, k) => [name, values[k]]));
    const scope = quantityScope(new System(problem.model, problem.kinetics, arithmetic, { given }));
    return formulas.map((formula) => evaluateQuantity(scope, formula));
  };
}

const withoutSignedZeros = (values) => values.map(({ re, im }) => ({ re: re + 0, im: im + 0 }));

/** Whether the program holds at the point. If it does, the plain path must agree in every bit, and have no doubt. */
function holds(program, calculate, point) {
  const values = program.run(point);
  if (!values) return false;
  const warnings = new Set();
  const runPlainly = vi.fn((arithmetic) => calculate(arithmetic, point.map(arithmetic.scalars.number)));
  const plain = withEnoughDigits(runPlainly, (message) => warnings.add(message), 'quick');
  expect(withoutSignedZeros(values)).toEqual(withoutSignedZeros(plain));
  expect(program.warnings).toEqual([...warnings]);
  expect(runPlainly).toHaveBeenCalledTimes(1);
  return true;
}

describe('generated code gives the bits of the plain path', () => {
  const REGIMES = [{}, { Gamma: 30 }, { T: 0.05 }, { T: 0 }, { tilt: 0, U: 0 }, { V: 'inf' }];
  test.each(METHODS)('for a chain under %s, from strong coupling to T = 0', (method) => {
    let traced = 0;
    for (const set of REGIMES) {
      const calculate = calculationOf(chain(3), { method, set }, ['I(L)', 'Edot(R)', "avg(d0'*d1)"], ['Vg', 't']);
      const program = trace(calculate, [-1.07, 0.93]);
      // A warning that holds a number, here that of a negative state, is never replayed.
      if (method.startsWith('redfield') && !program?.run([-1.0701, 0.9302])) continue;
      expect(holds(program, calculate, [-1.0701, 0.9302]), JSON.stringify(set)).toBe(true);
      for (const gate of [-9, -2, 0, 0.4, 7]) holds(program, calculate, [gate, 1.3]);
      traced++;
    }
    expect(traced).toBeGreaterThan(2);
  });

  test.each(METHODS)('for derivatives, Onsager coefficients and noise under %s', (method) => {
    const quantities = ['diff(I(L), Vg)', 'L1(L, R)', 'onsager(L, R)', 'fano(L)', 'Q(L)/I(L)'];
    const calculate = calculationOf(derivation('double-dot'), { method, set: { U: 1, Gamma_R: 0.4 } }, quantities, [
      'Vg',
    ]);
    const program = trace(calculate, [0.31]);
    expect([0.32, 0.47].map((gate) => holds(program, calculate, [gate]))).toEqual([true, true]);
  });

  test('on generated models', () => {
    const counts = { held: 0, fellBack: 0 };
    const factors = fc.array(fc.constantFrom(1.001, 0.9, 2, -1, 0, 1e-7, 300), { minLength: 4, maxLength: 4 });
    const cases = [models(), fc.constantFrom(...METHODS), fc.nat(), factors];
    const property = fc.property(...cases, (spec, method, pick, scalings) => {
      fc.pre(method !== 'redfield' || Object.values(spec.baths).every(({ kind }) => kind === 'fermion'));
      const [name, value] = Object.entries(spec.parameters)[pick % Object.keys(spec.parameters).length] ?? [];
      fc.pre(Number.isFinite(value));
      const quantities = [
        ...Object.keys(spec.baths).flatMap((bath) => [`I(${bath})`, `Edot(${bath})`]),
        'rho(psi0, psi1)',
      ];
      const calculate = calculationOf(defineModel(spec), { method }, quantities, [name]);
      const program = trace(calculate, [value]);
      if (!program) return;
      expect(holds(program, calculate, [value])).toBe(true);
      for (const factor of scalings) counts[holds(program, calculate, [value * factor]) ? 'held' : 'fellBack']++;
    });
    fc.assert(property, { seed: 7, numRuns: Number(process.env.PERLIND_RUNS ?? 150) });
    expect(counts.held).toBeGreaterThan(100);
    expect(counts.fellBack).toBeGreaterThan(30);
  });
});

describe('a sweep', () => {
  const DOUBLE_DOT = derivation('double-dot');
  const isPlain = (options) => ({ ...options, solver: 'dense' });

  test('builds few systems, and is the same as without generated code, gaps and warnings included', () => {
    const options = { method: 'perlind,redfield', vary: { T_L: '-1,0,0.3', Vg: '-3:3:121' } };
    const plain = sweep(DOUBLE_DOT, ['I(L)', 'rho(psi1, psi2)'], isPlain(options));
    expect(sweep(DOUBLE_DOT, ['I(L)', 'rho(psi1, psi2)'], options)).toEqual(plain);
    expect(plain.gaps).not.toEqual([]);

    const built = vi.spyOn(System.prototype, 'dissipator');
    sweep(DOUBLE_DOT, ['I(L)'], { vary: { Vg: '-3:3:5000' } });
    expect(built.mock.calls.length).toBeLessThan(200);
  });

  test.each([...METHODS, 'transmission'])('gives any quantity under %s as the plain path does', (method) => {
    const ofAnyMethod = ['I(L)', 'avg(n(l))', 'thermopower(L, R)', 'energy(psi1)^Vg'];
    const ofGenerators = ['Edot_lead(L)', 'K(psi1, psi2, psi0, psi0)', 'series(I(L), U, 1)'];
    const spectrum = method.startsWith('redfield') ? 'cumulant(L, 3)' : 'noise(L, 1)';
    for (const quantity of method === 'transmission' ? ofAnyMethod : [...ofAnyMethod, ...ofGenerators, spectrum]) {
      const options = { method, vary: { Vg: '0.9:2:19' } };
      expect(sweep(DOUBLE_DOT, [quantity], options)).toEqual(sweep(DOUBLE_DOT, [quantity], isPlain(options)));
    }
  });

  test('finds the one point at which the state is not unique, and the digits near it', () => {
    const vee = defineModel({
      parameters: { split: 1 },
      levels: ['g', 'a', 'b'],
      hamiltonian: 'ketbra(a, a) + (1 + split)*ketbra(b, b)',
      baths: {
        B: {
          kind: 'jumps',
          jumps: [{ operator: 'ketbra(g, a) + ketbra(g, b)' }, { operator: 'ketbra(a, g) + ketbra(b, g)' }],
        },
      },
    });
    const splits = [...Array.from({ length: 40 }, (_, k) => 1 + k), 1e-7, 0, 1];
    const { columns, gaps } = sweep(vee, ['rho(a, a)'], { vary: { split: splits } });
    expect(columns['rho(a, a)'][41]).toBeNull();
    for (const row of [39, 40, 42]) expectClose(columns['rho(a, a)'][row], 1 / 3, { relative: 1e-12 });
    expect(gaps).toMatchObject([{ count: 1, message: expect.stringContaining('not unique') }]);
  });

  test('diagonalises once where the Hamiltonian stays, and gives what single solves give', () => {
    const runs = vi.spyOn(EigenSolver.prototype, 'run');
    const { columns } = sweep(chain(5), ['I(L)', 'avg(Vg*n(d0))'], { vary: { Vg: '-1,0.5', V: '0.5,1,2' } });
    // Four sectors have more than one state.
    expect(runs).toHaveBeenCalledTimes(2 * 4);
    columns.Vg.forEach((Vg, row) => {
      const { values } = solve(chain(5), ['I(L)', 'avg(Vg*n(d0))'], { set: { Vg, V: columns.V[row] } });
      for (const [quantity, value] of Object.entries(values)) expect(columns[quantity][row]).toBe(value);
    });
  });

  test('follows a parameter that changes the sectors, or an operator of a bath', () => {
    const model = defineModel({
      parameters: { F: 0, mix: 0 },
      spins: ['a', 'b'],
      hamiltonian: "n(a) + 1.3*n(b) + 0.2*(a'*b + h.c.) + F*sx(a)",
      baths: {
        B: { kind: 'boson', operator: 'a + mix*b', T: 1, spectrum: 'nu(E) = E' },
        C: { kind: 'boson', operator: 'b', T: 3, spectrum: 'nu(E) = E' },
      },
    });
    const { columns } = sweep(model, ['Edot(B)'], { vary: { F: '0,0.4,0', mix: '0,0.5' } });
    columns.F.forEach((F, row) =>
      expectClose(
        columns['Edot(B)'][row],
        solve(model, ['Edot(B)'], { set: { F, mix: columns.mix[row] } }).values['Edot(B)'],
      ),
    );
  });
});

test('generated code holds nothing that the user wrote', () => {
  const modules = ['Vg', 'process_exit'].map((name) => {
    const model = defineModel({
      title: name,
      parameters: { [name]: 1 },
      fermions: [`${name}_dot`],
      hamiltonian: `${name}*n(${name}_dot)`,
      baths: { [`${name}_lead`]: { kind: 'fermion', operator: `${name}_dot`, mu: 0, T: 1 } },
    });
    const tape = new Tape();
    const parameter = { re: tape.stored(tape.workspace.load([1])), im: 0 };
    calculationOf(
      model,
      {},
      [`avg(n(${name}_dot))`],
      [name],
    )(
      tracedArithmetic(tape, () => {}),
      [parameter],
    );
    return moduleOf(tape).bytes;
  });
  expect(modules[0].length).toBeGreaterThan(300);
  expect(modules[0]).toEqual(modules[1]);
});

test('without WebAssembly the answers are the same', () => {
  const script = `
    delete globalThis.WebAssembly;
    const { parseModel, sweep } = await import('./dist/index.js');
    const model = parseModel(process.argv[1]);
    console.log(JSON.stringify(sweep(model, ['I(L)'], { vary: { Vg: process.argv[2] } }).columns['I(L)']));`;
  for (const [dots, range] of [
    [2, '-1:0:40'],
    [5, '-1:0:2'],
  ]) {
    const model = chain(dots);
    const printed = execFileSync(process.execPath, [
      '--input-type=module',
      '-e',
      script,
      '--',
      model.source.text,
      range,
    ]);
    const expected = sweep(model, ['I(L)'], { vary: { Vg: range } }).columns['I(L)'];
    expect(JSON.parse(printed)).toEqual(expected.map((value) => expect.closeTo(value, 13)));
  }
});
