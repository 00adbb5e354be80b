import { describe, expect, test } from 'vitest';
import { derive, evolve, parseModel, solve, verify } from '../../src/index.js';
import { folderWith, level, perlind, refusal, refusalOf, valueOf } from './files.js';

const list = (count, item, separator = ', ') => Array.from({ length: count }, (_, k) => item(k)).join(separator);
const withHamiltonian = (hamiltonian) => level({ hamiltonian });
const chained = (count, link, last = 1) =>
  level({
    parameters: `{ ${list(count, (k) => `p${k}: ${link(`p${k + 1}`)}`)}, p${count}: ${last} }`,
    hamiltonian: 'n(d)',
  });
const spins = (count) => `spins: [${list(count, (k) => `q${k}`)}]\n`;

test.each([
  ['characters', `# ${'x'.repeat(500_000)}`, 'limit of 500000 characters'],
  ['lines', '---\n'.repeat(20_000), 'limit of 20000 lines'],
  ['brackets of YAML', `a: ${'['.repeat(400_000)}`, 'limit of 50'],
  ['levels of YAML', list(60, (k) => `${' '.repeat(k)}a:`, '\n'), 'limit of 50'],
  ['aliases', `a0: &a0 [x]\n${list(40, (k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}]`, '\n')}`, 'aliases written out'],
  ['brackets of a formula', withHamiltonian('('.repeat(10_000)), 'limit of 200'],
  ['a chain of quotients', withHamiltonian(`1${'/1'.repeat(10_000)}`), 'limit of 200'],
  ['digits', withHamiltonian('1'.repeat(6000)), 'limit of 5000 digits'],
  ['a power of ten', withHamiltonian('1e-99999999'), 'limit of 5000'],
  ['an exponent', withHamiltonian('9^9^9'), 'limit of 10000'],
  ["an operator's power", withHamiltonian('n(d)^101'), 'limit of 100'],
  ['parameters', level({ parameters: `{ ${list(2001, (k) => `p${k}: 1`)} }` }), 'limit of 2000 names'],
  ['a chain of names', chained(1000, (next) => next), 'limit of 600'],
  ['names and brackets together', chained(9, (next) => `${'-'.repeat(150)}${next}`), 'limit of 600'],
  ['Fock states', 'bosons: { c: 1e15 }', 'limit of 16384 states'],
  ['fermions', `fermions: [${list(200, (k) => `d${k}`)}]`, 'limit of 16384 states'],
  ['modes', `max_particles: 1\nfermions: [${list(301, (k) => `d${k}`)}]`, 'limit of 300 modes'],
  ['jumps', `spins: [q]\nbaths: { B: { kind: boson, T: 1, operator: [${list(1001, () => 'q')}] } }`, 'limit of 1000'],
])('too many %s are refused', (_, text, words) => {
  const message = refusal(text);
  expect(message).toContain(words);
  expect(message).toMatch(/^m\.yaml:.*limit/);
});

test.each([
  ['derivatives', level(), `${'diff('.repeat(30)}I(L)${', x)'.repeat(30)}`, 'limit of 6'],
  ['joined states', `bosons: { c: 3000 }\nhamiltonian: c + c'`, 'energy(psi0)', 'limit of 2048'],
])('too many %s are refused in a quantity', (_, text, quantity, words) => {
  expect(refusal(text, [quantity])).toContain(words);
});

test('an alias inside its anchor is refused', () =>
  expect(refusal('baths: &a { L: *a }')).toBe('m.yaml:1:16: "*a" stands inside what it refers to'));

test('a long name is cut in a message', () =>
  expect(refusal(withHamiltonian('a'.repeat(100_000))).length).toBeLessThan(500));

test('an exact number cannot grow without end', () => {
  const model = parseModel(withHamiltonian('((9^9999)^9999)^9999*n(d)'));
  expect(refusalOf(() => derive(model, ['energy(psi1)']))).toMatch(/limit|budget/);
});

describe('a manuscript', () => {
  const display = (right) => String.raw`\begin{equation}x = ${right}\label{e}\end{equation}`;
  const verified = (text) =>
    verify(
      { parameters: { x: 1 }, manuscript: 'draft.tex', claims: [{ quantity: 'x', label: 'e' }] },
      { readFile: () => text },
    );

  test.each([
    ['a macro without end', String.raw`\def\a{\a\a}${display('\\a')}`, '200000 tokens'],
    ['displays and definitions without end', String.raw`\def\a{\def\b{}\[x\]\a}\a`, '200000 tokens'],
    ['displays that are too long together', display(`x${' \\,'.repeat(40_000)}`).repeat(3), '200000 tokens'],
    ['too many characters', '\n'.repeat(2_000_001), '2000000 characters'],
  ])('with %s is refused', (_, text, limit) =>
    expect(refusalOf(() => verified(text))).toMatch(new RegExp(`^draft\\.tex:.*limit of ${limit}`)),
  );
});

describe('too many unknowns are refused before H is diagonalised', () => {
  // Its eigenstates are past a limit of their own, which would show otherwise.
  const model = (states) =>
    parseModel(`parameters: { x: 1 }
bosons: { c: ${states} }
hamiltonian: x*(c + c')
baths: { B: { kind: boson, operator: c, T: 1 } }`);

  test.each([
    ['300 for a closed form', () => derive(model(40), ['I(B)'])],
    ['1500 for a series', () => solve(model(2049), ['series(I(B), x, 1)'])],
    ['1500 for a series or a spectrum', () => solve(model(2049), ['noise(B, 1)'])],
    ['1100000', () => evolve(model(2049), ['I(B)'], { times: [1] })],
    ['1000 for --digits', () => solve(model(1999), [], { digits: 20 })],
    ['5,000 of the dense solver', () => solve(model(1999), [], { solver: 'dense' })],
  ])('at %s', (limit, work) => expect(refusalOf(work)).toContain(`limit of ${limit}`));

  test('in a claim', () =>
    expect(verify({ model: model(2049), claims: ['I(B) = x'] }).claims[0].reason).toContain('limit of 4,000,000'));
});

describe('within the limits', () => {
  test('a name that is used twice at each step is worked out once', () => {
    const doubling = (last) => chained(100, (next) => `(${next} + ${next})/2`, last);
    expect(valueOf(doubling(3), 'p0')).toBe(3);
    expect(valueOf(doubling('inf').replace('mu: 0', 'mu: p0'), 'avg(n(d))')).toBe(1);
  });

  test('a thousand jumps are solved', () => {
    const jumps = list(1000, (k) => `{ operator: ${k % 4 ? 'q' : "q'"} }`);
    expect(valueOf(`spins: [q]\nbaths: { B: { kind: jumps, jumps: [${jumps}] } }`, 'avg(n(q))')).toBeCloseTo(0.25, 12);
  });

  test('the deepest formulas fit on the stack', () => {
    const text = chained(3, (next) => `${'abs('.repeat(190)}${next}${')'.repeat(190)}`);
    expect(valueOf(text, `${'abs('.repeat(190)}diff(p0^2, p3)${')'.repeat(190)}`)).toBe(2);
  });
});

test('a dense operator is refused before it fills the memory', () => {
  const folder = folderWith({ 'm.yaml': `${spins(8)}hamiltonian: (${list(8, (k) => `(1 + sx(q${k}))`, '*')})^100` });
  const { status, stderr } = perlind(folder, 'solve', 'm.yaml');
  expect([status, stderr]).toEqual([2, expect.stringContaining('past the limit of 5000000 elements')]);
});
