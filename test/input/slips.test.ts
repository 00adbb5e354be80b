// Models that are valid, but seldom what their author meant.
import { describe, expect, test } from 'vitest';
import { check, derive, evolve, parseModel, solve, sweep, verify } from '../../src/index.js';
import { DOUBLE_DOT, level, refusal, refusalOf } from './files.js';

const dots = (hamiltonian) => parseModel(DOUBLE_DOT.replace(/(?<=hamiltonian: ).*/, hamiltonian));

test.each([
  ["Vg*n(l) + Omega*l'*r + h.c.", 'Vg*n(l)'],
  ["Omega*l'*r + U*l'*l*n(r) + h.c.", "U*l'*l*n(r)"],
  ["Omega*l'*r + h.c. + i*Vg*l'*r + h.c.", "Omega*l'*r + h.c."],
])('%s warns that h.c. doubles %s', (hamiltonian, term) =>
  expect(solve(dots(hamiltonian)).warnings).toEqual([expect.stringContaining(`doubles "${term}"`)]),
);

test.each(["Omega*l'*r + h.c. + Vg*n(l)", "Vg*n(l) + (Omega*l'*r + i*U*r'*l + h.c.)"])('%s does not', (hamiltonian) =>
  expect(solve(dots(hamiltonian)).warnings).toEqual([]),
);

test('every verb gives that warning, once', async () => {
  const model = dots("Vg*(n(l) + n(r)) + Omega*l'*r + h.c.");
  const results = [
    derive(model, ['energy(psi3)']),
    sweep(model, ['I(L)'], { vary: { Vg: [0, 1] } }),
    evolve(model, ['I(L)'], { times: [0, 1] }),
    verify({ model, claims: ['energy(psi3) = 4*Vg'] }),
    await check(model, { runs: 1, budget: 0 }),
  ];
  expect(results.map(({ warnings }) => warnings)).toEqual(results.map(() => [expect.stringMatching(/^"\+ h\.c\."/)]));
});

const qubit = (bath) => `spins: [q]
hamiltonian: n(q)
baths:
  A: { kind: boson, operator: q, T: 1 }
  B: { ${bath} }`;

test('a boson bath on a raising operator is said to do nothing', () => {
  const warningsWith = (operator) => solve(parseModel(qubit(`kind: boson, operator: ${operator}, T: 2`))).warnings;
  expect(warningsWith("q'")).toEqual([expect.stringContaining('bath "B" does nothing')]);
  expect(warningsWith('q')).toEqual([]);
});

test.each(['kind: Lindblad, operator: q', 'kind: jumps, operator: q'])('%s is shown the form of a jump', (bath) =>
  expect(refusal(qubit(bath))).toContain('{ kind: jumps, jumps: [{ operator'),
);

test('the Fano factor of a bath that counts nothing says so', () =>
  expect(refusal(qubit('kind: boson, operator: sx(q), T: 2'), ['fano(B)'])).toContain('no jump of bath "B" counts'));

describe('a range typed as start:step:stop', () => {
  const model = parseModel(level());
  const swept = (x) => sweep(model, ['x^2'], { vary: { x } });

  test.each([
    ['0:0.1:2', '2 points from 0 to 0.1. For steps of 0.1 up to 2, write 0:2:21'],
    ['-5:1:5', 'write -5:5:11'],
    ['1:0.5:4', 'write 1:4:7'],
  ])('%s gets a warning', (range, words) => {
    const results = [swept(range), evolve(model, ['x'], { times: range })];
    for (const { warnings } of results) expect(warnings).toEqual([expect.stringContaining(words)]);
  });

  test.each([
    ['0:0.01:1', 'write 0:1:101'],
    ['0:0.5:2.5', 'write 0:2.5:6'],
    ['0:2:0.1', 'write 0:2:21'],
  ])('%s is refused', (range, words) => expect(refusalOf(() => swept(range))).toContain(words));

  test.each(['0:1:10', '0:0.5:11', '0:0.3:4', '0:1/2:6', '0.1:0.5:3:log'])('%s is no such range', (range) =>
    expect(swept(range).warnings).toEqual([]),
  );
});

test('T must not be negative at infinite bias either, but a closed form assumes nothing about it', () => {
  const text = level({ bath: 'mu: inf, T: x' });
  expect(refusal(text, [], { set: { x: -1 } })).toContain('the T of bath "L" must not be negative');
  expect(derive(parseModel(text), ['avg(n(d))'], { set: { x: 'y' } }).assumptions).toEqual([]);
});
