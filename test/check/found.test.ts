// Faults that generated models brought to light. Each right value is that of a calculation in 60 digits or more.
import { expect, test } from 'vitest';
import { check, derive, evolve, NoAnswerError, parseModel, solve } from '../../src/index.js';
import { solveStepwise } from '../../src/stationary/stepwise.js';
import { Field } from '../../src/symbolic/field.js';
import { DOUBLE_DOT } from './models.js';

const relativeError = (model, quantity, expected, options = {}) =>
  Math.abs(Number(solve(model, [quantity], options).values[quantity]) / expected - 1);

test('an energy current keeps its digits where energies of both signs cancel', () => {
  const spins = parseModel(`
    spins: [p, q, r]
    hamiltonian: -0.75*n(p) + 2.8*n(q) + n(r) + ((0.93 - 0.44*i)*p'*q + 0.93*q'*r + h.c.) - sz(p)*sz(q) - 3*sz(q)*sz(r)
    baths:
      L: { kind: boson, operator: r, rate: 0.19, T: 1.06, spectrum: nu(E) = E/(1 + E^2) }
      R: { kind: boson, operator: sz(p) - 2*sx(q), rate: 1000, T: 1, spectrum: nu(E) = E }`);
  expect(relativeError(spins, 'Edot(R)', 7.320025450728706e-5)).toBeLessThan(1e-10);
});

test('a heat current keeps its digits where Edot and I have each lost some', () => {
  const set = { Omega: 0.0075, Gamma_R: 0.05, mu_L: 1, mu_R: -0.24975, T_L: 2.16 };
  expect(relativeError(DOUBLE_DOT, 'Q(L)', -5.867604585361648e-9, { set })).toBeLessThan(1e-10);
});

test('a current that cancels to the last bit is not taken for 0', () => {
  const set = { Vg: 0, Omega: 7.5e-12, U: 1, Gamma_R: 0.75, mu_L: 1, T_L: 4.62, T_R: 2.6 };
  expect(relativeError(DOUBLE_DOT, 'I(L)', 1.4506640113346676e-23, { set, method: 'redfield-no-p' })).toBeLessThan(
    1e-10,
  );
});

test('a population does not underflow with its inflow', () => {
  const cold = parseModel(`
    fermions: [a, b]
    max_particles: 1
    hamiltonian: -n(a) - n(b) - (1.32*exp(1.79*i)*a'*b + h.c.)
    baths:
      L: { kind: fermion, operator: a, rate: 1e-6, mu: 1.0001, T: 0 }
      R: { kind: fermion, operator: b, rate: 0.7, mu: 2, T: 0.005 }`);
  expect(relativeError(cold, 'rho(psi2, psi2)', 4.926217186867559e-230)).toBeLessThan(1e-10);
});

test('a population that cancels in 50 digits gets more', () => {
  const cold = parseModel(`
    fermions: [a, b, c]
    hamiltonian: >
      -1.59*n(a) - 1.2*n(b) + 1.61*n(c) + (-0.15*exp(-i)*a'*b + exp(-0.72*i)*b'*c + h.c.)
      - 0.83*n(a)*n(b) - n(a)*n(c) + 1.0001*n(b)*n(c)
    baths:
      L: { kind: fermion, operator: a, rate: 1e-8, mu: 0.24, T: 0.02 }`);
  expect(relativeError(cold, 'rho(psi6, psi6)', 1.758180253e-117, { method: 'redfield-no-p' })).toBeLessThan(1e-9);
});

test('the rounding of 50 digits is not given as a population', () => {
  const cavity = parseModel(`
    spins: [q]
    bosons: { c: 2 }
    hamiltonian: 0.33*n(q) - 1.54*n(c) + (exp(-1.08*i)*q'*c + h.c.)
    baths:
      L: { kind: jumps, jumps: [{ operator: c, rate: 1e-8 }] }
      R: { kind: boson, operator: c, rate: 0.87, T: 3.38, spectrum: nu(E) = E/(1 + E^2) }`);
  expect(solve(cavity, ['rho(psi1, psi1)'], { method: 'redfield-no-p' }).values['rho(psi1, psi1)']).toBe(0);
});

test('a stepwise solution that is left without a pivot is refused', () => {
  const field = new Field(new Map());
  const [one, zero] = [field.one, field.zero];
  const system = [one, zero].map((source) => [one, one, source]);
  expect(() => solveStepwise(field, system)).toThrow(NoAnswerError);
});

test('a right formula is not withheld where a cold lead makes it cancel', () => {
  const cold = parseModel(`
    parameters: { E: -2.78, T: 0.01 }
    fermions: [a]
    hamiltonian: E*n(a)
    baths: { L: { kind: fermion, operator: a, mu: 2, T: T } }`);
  expect(derive(cold, ['rho(psi0, psi0)'], { method: 'pauli' }).results[0].expression).not.toBe('0');
});

test('positivity is not proved from a sign that failed to prove complete positivity', async () => {
  const spins = parseModel(`
    parameters: { E_p: 1.00000001, E_q: 2, t: 1, J: 2, Gamma_L: 0.0002, T_L: 2.74, Gamma_R: 20, T_R: 2.3 }
    spins: [p, q]
    hamiltonian: E_p*n(p) + E_q*n(q) + t*(p'*q + h.c.) + J*sz(p)*sz(q)
    baths:
      L: { kind: boson, operator: q, rate: Gamma_L, T: T_L, spectrum: nu(E) = E/(1 + E^2) }
      R: { kind: boson, operator: p + q, rate: Gamma_R, T: T_R, spectrum: nu(E) = E }`);
  const { laws } = await check(spins, { method: 'pauli', runs: 1, laws: ['complete-positivity', 'positivity'] });
  expect(laws.map(({ proved }) => proved)).toEqual([false, false]);
});

test('populations that grow for ever have no stationary state and no limit', () => {
  const drifting = parseModel(`
    spins: [q]
    bosons: { c: 2 }
    hamiltonian: -n(c) - 0.85*(q'*c + h.c.)
    initial: (1 - n(q))*(1 - n(c))
    baths:
      L: { kind: boson, operator: c, rate: 1, T: 1.17, spectrum: nu(E) = E }
      R: { kind: boson, operator: q, rate: 0.05, T: 0.68, spectrum: nu(E) = E }`);
  const [quantities, method] = [['rho(psi0, psi0)'], 'redfield-no-p'];
  expect(() => solve(drifting, quantities, { method })).toThrow(/grow without bound/);
  expect(() => derive(drifting, quantities, { method })).toThrow(NoAnswerError);
  expect(() => evolve(drifting, quantities, { method, times: 'inf' })).toThrow(/grow without bound/);
});

test('a slow approach to the secular limit is no failure', async () => {
  const spins = parseModel(`
    spins: [p, q]
    hamiltonian: n(p) + (0.38*exp(-i)*p'*q + h.c.) - 2.73*sz(p)*sz(q)
    baths:
      L: { kind: boson, operator: sx(p), rate: 5e-8, T: 3.22, spectrum: nu(E) = E/(1 + E^2) }
      R: { kind: boson, operator: sx(q), rate: 1.68, T: 0.02, spectrum: nu(E) = E/(1 + E^2) }`);
  const { laws } = await check(spins, { method: 'redfield', runs: 1, budget: 0 });
  expect(laws.find(({ name }) => name === 'secular-limit').holds).toBe(true);
});

test('a chain of definitions is found where its value beside T = 0 overflows in any arithmetic', async () => {
  const cold = parseModel(`
    parameters: { E_q: 1.47, E_c: 2.5, t_qc: 0.95, phi_qc: 1, Gamma_L: 1.05, T_L: 2.88, Gamma_R: 0.0005, T_R: 0 }
    spins: [q]
    bosons: { c: 3 }
    hamiltonian: E_q*n(q) + E_c*n(c) + (t_qc*exp(i*phi_qc)*q'*c + h.c.)
    baths:
      L: { kind: boson, operator: sz(q), rate: Gamma_L, T: T_L, spectrum: nu(E) = E }
      R: { kind: boson, operator: c, rate: Gamma_R, T: T_R, spectrum: nu(E) = E }`);
  const options = { method: 'secular', laws: ['symbolic-numeric'], seed: 7043, runs: 1, budget: 0.05 };
  expect((await check(cold, options)).laws[0].holds).toBe(true);
});
