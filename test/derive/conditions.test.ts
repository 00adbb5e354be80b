import { describe, expect, it } from 'vitest';
import { derive, parseModel, tensor } from '../../src/index.js';
import { refusalOf } from '../input/files.js';
import { derivation } from '../support/reference.js';
import { linesOf } from './formulas.js';
import { level, spinfulDot, tripleDot } from './models.js';

const decay = parseModel(`parameters: { a: 1, b: 2 }
levels: [g, e]
baths:
  B: { kind: jumps, jumps: [{ operator: 'ketbra(g, e)', rate: (a - b)^2 }] }`);

describe('a result says where it fails, though its formula does not show it', () => {
  it.each([
    ['a divisor that cancels', decay, '(a^2 - b^2)/(a - b)', 'a + b', 'a != b', { a: 'b' }],
    ['a ratio of currents', level(), 'Q(L)/I(L)', 'epsilon - mu_L', 'f_L != f_R', { mu_R: 'mu_L' }],
    ['a state that is not unique', decay, 'rho(g, g)', '1', 'a != b', { a: 'b' }],
  ])('%s', (_, model, quantity, expression, condition, set) => {
    const { results, assumptions } = derive(model, [quantity]);
    expect(results[0].expression).toBe(expression);
    expect(assumptions).toContain(condition);
    expect(refusalOf(() => derive(model, [quantity], { set }))).toMatch(/division by zero|not unique/);
  });

  it('levels that touch without crossing', () => {
    const { assumptions } = derive(spinfulDot, ['energy(psi1)'], { set: { B: '(mu_L - 2)^2' } });
    expect(assumptions).toContain('mu_L != 2');
  });

  it('a secular tensor at a resonance', () => {
    expect(tensor(spinfulDot, { method: 'secular' }).assumptions.join()).toMatch(/no two transition energies coincide/);
  });

  it('but not of what cannot vanish', () => {
    const { assumptions } = derive(level(), ['noise(L, epsilon)']);
    expect(assumptions).toEqual(['Gamma_L > 0', 'T > 0', 'Gamma_R > 0']);
  });

  it('a current at large bias has no direction to assume', () => {
    expect(derive(derivation('serial-dots'), ['fano(L)']).assumptions).toEqual([
      'Gamma_L > 0',
      'Gamma_R > 0',
      't != 0',
    ]);
  });
});

describe('a spectrum in symbols', () => {
  const options = { method: 'pauli', symbolicSpectrum: true };

  it('keeps the amplitude behind a tiny hopping', () => {
    const weak = tripleDot("Vg*n(l) + 2*Vg*n(m) + 5*Vg*n(r) + (1 - 1e-70)*Omega*(m'*r + h.c.)");
    const { results, unknowns } = derive(weak, ['element(n(r), psi1, psi1)'], options);
    const amplitude = unknowns.find(({ meaning }) => meaning.includes('⟨r|ψ1⟩'));
    expect(results[0].expression).toBe(`${amplitude.name}^2`);
  });

  it('says that it takes an amplitude for 0', () => {
    // The state odd under a ↔ b has no weight on c and d.
    const mirrored = parseModel(`parameters: { E: 1, F: 3, t: 0.5 }
levels: [a, b, c, d]
hamiltonian: E*ketbra(c, c) + F*ketbra(d, d) + t*(ketbra(a, c) + ketbra(b, c) + ketbra(c, d) + h.c.)`);
    const { results, assumptions } = derive(mirrored, ['element(ketbra(c, c), psi1, psi1)'], options);
    expect(results[0].expression).toBe('0');
    expect(assumptions).toContain('the amplitudes without a symbol are 0');
  });
});

it('each quantity without a value is named with its cause, and so are the others', () => {
  const message = refusalOf(() => derive(level(), ['fano(L)', 'avg(n(d))', '1/I(L)'], { set: { mu_R: 'mu_L' } }));
  expect(message).toMatch(/fano\(L\) has no value: the current is 0.*\n1\/I\(L\) has no value: division by zero/);
  expect(message).toContain('Leave out fano(L), 1/I(L) to derive avg(n(d))');
});

it('a Bose function is named after the boson bath, beside a lead with μ = 0 and the same T', () => {
  const model = parseModel(`parameters: { E: 1, w: 2, T: 1 }
fermions: [d]
spins: [q]
hamiltonian: E*n(d) + w*n(q)
baths:
  L: { kind: fermion, operator: d, mu: 0, T: T }
  B: { kind: boson, operator: q, T: T }
  C: { kind: boson, operator: q, T: 2*T }
  R: { kind: fermion, operator: d, mu: w, T: T }`);
  const lines = linesOf(derive(model, ['avg(n(q))', 'avg(n(d))']));
  expect(lines).toEqual(expect.arrayContaining(['n_B = bose(w, T)', 'f_L = fermi(E, 0, T)']));
});
