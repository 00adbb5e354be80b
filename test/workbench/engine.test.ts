import { describe, expect, test } from 'vitest';
import { parseModel, solve } from '../../src/index.js';
import { parseExpression } from '../../src/syntax/parse.js';
import { runJob } from '../../src/workbench/engine/jobs.js';
import { fileReader } from '../../src/workbench/engine/request.js';
import { sheetOf } from '../../src/workbench/engine/sheet.js';
import { completeChoice } from '../../src/workbench/page/plot-choice.js';
import { readWorkspace, TIME } from '../../src/workbench/workspace.js';
import { readShelf } from '../../tools/shelf.mjs';

const shelf = readShelf('derivations');
const problem = (name, more = {}) => {
  const file = `${name}/model.yaml`;
  return { ...readWorkspace({ file, text: shelf.files[file] }), point: {}, ...more };
};
const outcome = (job, request) => runJob(job, request, () => undefined);
function answer(job, request) {
  const { answer, failure } = outcome(job, request);
  expect(failure).toBeUndefined();
  return answer;
}
const textOf = ({ pieces }) => pieces.map(({ html }) => html.replace(/<[^>]*>/g, '')).join('\n');
const dial = (request, name) => answer('outline', request).dials.find((each) => each.name === name);

test.each(shelf.problems)('$title opens on a plot of its own choice', ({ workspace: stated }) => {
  const workspace = readWorkspace(stated);
  const outline = answer('outline', workspace);
  const choice = completeChoice(workspace, outline);
  expect(choice).toMatchObject({ x: workspace.x || outline.x, y: workspace.y });
  if (outline.isCascade) return;
  const point = Object.fromEntries(
    outline.dials.filter(({ isOpen }) => isOpen).map(({ name, value }) => [name, value]),
  );
  const { svg, csv } = answer('plot', { ...workspace, ...choice, point, share: 0.001 });
  expect(svg).toMatch(/^<svg/);
  expect(csv).not.toMatch(/,,|,\n/);
});

test.each([
  [{ settings: 'nothing=1' }, /^The setting of nothing: there is no parameter/],
  [{ xRange: '0:1' }, /^The range of Vg: write FROM:TO:COUNT/],
  [{ x: TIME, xRange: '0:1' }, /^The range: write FROM:TO:COUNT/],
  [{ xRange: '0:1:20000000' }, /limit .* ask for fewer points/],
  [{ method: 'pauli', lambShift: true }, /^"Lamb shift" goes with/],
  [{ text: '' }, /the list has worked problems to start from/],
])("the message for %j speaks of the page's controls", (more, words) => {
  const request = problem('double-dot', { plotted: 'I(L)', x: 'Vg', xRange: '0:1:3', ...more });
  const { place, message } = outcome('plot', request).failure;
  expect(place.file ? `${place.file}: ${message}` : message).toMatch(words);
});

describe('sliders', () => {
  test('keep rates, temperatures and occupations physical, and let energies change sign', () => {
    expect(dial(problem('double-dot'), 'T_L')).toMatchObject({ from: 0, to: 8 });
    expect(dial(problem('double-dot'), 'Vg')).toMatchObject({ from: -8, to: 8 });
    expect(dial(problem('xx-chain'), 'f_L')).toMatchObject({ from: 0, to: 1 });
  });

  test('move in the unit that was typed', () => {
    const request = problem('coulomb-diamonds');
    expect(dial(request, 'T')).toMatchObject({ value: 400, suffix: ' mK', range: '5 mK:1600 mK:161' });
    expect(dial(request, 'U')).toMatchObject({ value: 2, unit: [{ text: 'meV' }], suffix: '' });
  });

  test('stand for the new symbols of a setting, and not for what those fix', () => {
    const request = problem('single-level', { settings: '--set "Gamma_L=(1+b)*G" --set Gamma_R=(1-b)*G' });
    const { dials } = answer('outline', request);
    expect(dials.map(({ name, isOpen }) => [name, isOpen])).toEqual([
      ['b', true],
      ['G', true],
    ]);
  });

  test("count a cascade's states in whole steps", () => {
    const text =
      'parameters: { bias: 50, T: 77, N: 3 }\ncascade: { states: N, layers: [{ material: GaAs, width: 9, doping: 1e16 }] }';
    expect(dial(readWorkspace({ text }), 'N')).toMatchObject({ value: 3, step: 1, range: '2:6:5' });
  });

  test('give the values that solve gives', () => {
    const request = problem('coulomb-diamonds', { point: { T: '900 mK', V: '1' } });
    const { values } = solve(parseModel(request.text), ['I(L)'], { set: request.point });
    const formulas = answer('solve', request).pieces.flatMap((piece) => piece.formulas);
    const { plain } = formulas.find(({ name }) => name === 'I(L)');
    expect(Number(plain.split('=')[1]) / values['I(L)']).toBeCloseTo(1, 8);
  });
});

test("a cascade's ranges follow a bias that is given through a field", () => {
  const text = shelf.files['cascade-laser/device.yaml'];
  const request = { ...readWorkspace({ text, settings: 'bias=6*F, F=10' }), point: {} };
  const { biases, photons } = answer('outline', request);
  expect([biases, photons]).toEqual(['12:78:56', '1.2:36:117']);
  expect(answer('plot', { ...request, plotted: 'J', x: 'bias', xRange: '50' }).csv).toMatch(/\n50,8\d\d\./);
});

describe('a derivation', () => {
  test('offers every formula as code, but for operators', () => {
    const { pieces, derivation } = answer('derive', problem('resonance-fluorescence'));
    const formulas = pieces.flatMap((piece) => piece.formulas);
    const names = new Set(formulas.filter(({ results }) => !results).map(({ name }) => name));
    expect(names).toEqual(new Set(['H', 'd rho_ab/dt', 'the conditions']));
    for (const { results } of formulas.filter((formula) => formula.results))
      expect(answer('code', { derivation, results, format: 'python' })).toContain(results[0].quantity);
  });

  test('does not typeset a formula that would stall the page, but still offers it', () => {
    const right = parseExpression(Array.from({ length: 700 }, (_, k) => `x^${k + 2}`).join(' + '));
    const blocks = [{ kind: 'equations', rows: [{ left: parseExpression('y'), right }] }];
    const sheet = sheetOf({ title: '', summary: [], symbols: new Map(), sections: [{ blocks }] }, []);
    expect(textOf(sheet)).toContain('too long to show');
    expect(sheet.pieces.flatMap(({ formulas }) => formulas)[0].plain).toMatch(/^y = x\^2 .* x\^701$/);
  });
});

describe('claims', () => {
  const claiming = (claims) => problem('single-level', { claims });
  const CURRENT = String.raw`\frac{\Gamma_L \Gamma_R}{\Gamma_L + \Gamma_R}`;

  test.each([
    `I(L) = $${CURRENT}$`,
    `I(L) = ${CURRENT}`,
    `\\[ I_L = ${CURRENT} \\]`,
    `\\begin{equation}\n  I_L =\n  ${CURRENT}. \\label{eq:I}\n\\end{equation}`,
    '# a comment\ndefine G = Gamma_L + Gamma_R\n\nI(L) = Gamma_L\n  - Gamma_L^2/G',
    'assume Gamma_R > Gamma_L\nabs(Gamma_L - Gamma_R) = Gamma_R - Gamma_L',
    'model: model.yaml\nclaims: [I(R) = -I(L)]',
  ])('are read as pasted: %j', (claims) => {
    expect(textOf(answer('verify', claiming(claims)))).toContain('1 claim: 1 proved');
  });

  test.each([
    ['I(L) = 1\n\nI(L) = Gama_L', 3],
    ['I(L) = 1\ndefine G = 1 + )\nI(L) = G', 2],
  ])('have their errors at a line: %j', (claims, line) => {
    expect(outcome('verify', claiming(claims)).failure.place).toEqual({ file: 'claims.yaml', line });
  });

  test('are mended in place, and the others are left', () => {
    const lines = (sign) => `# kept\nI(R) = -I(L)\nI(L) = Gamma_L*Gamma_R/(Gamma_L ${sign} Gamma_R)\n`;
    expect(answer('verify', claiming(lines('-'))).mended).toBe(lines('+'));
    expect(answer('verify', claiming(lines('+'))).mended).toBeUndefined();
  });

  test("of a worked problem are judged against the editor's model", () => {
    const claimsFile = 'single-level/claims.yaml';
    const request = problem('single-level', { claimsFile, claims: shelf.files[claimsFile], files: shelf.files });
    expect(textOf(answer('verify', request))).toContain('Passed.');
    const text = request.text.replace('rate: Gamma_R', 'rate: 2*Gamma_R');
    expect(textOf(answer('verify', { ...request, text }))).toContain('did not pass');
  });

  test('never take two models of one name for the same', () => {
    const read = fileReader(problem('single-level'));
    expect(read('a/model.yaml')).toBe(shelf.files['single-level/model.yaml']);
    expect(() => read('b/model.yaml')).toThrow('cannot tell a/model.yaml from b/model.yaml');
  });
});

test("a stranger's workspace keeps only known fields of the right type", () => {
  const data = { text: 'a', method: {}, extra: 1, files: { a: 'b', c: 1 }, moved: { x: '1', y: 2 } };
  expect(readWorkspace(data)).toEqual({ ...readWorkspace(null), text: 'a', files: { a: 'b' }, moved: { y: 2 } });
});
