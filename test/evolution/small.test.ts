import { describe, expect, test } from 'vitest';
import { evolve } from '../../src/index.js';
import { drivenPair, expectTrajectory, lindblad, RELATIVE } from './models.js';

describe('a small population keeps its digits', () => {
  const fromA = { initial: 'ketbra(a, a)' };
  const stiff = [
    ['ketbra(b, a)', 1e9],
    ['ketbra(c, b)', 1],
  ];
  const tail = (t) => Math.exp(-t) / (1 - 1e-9);

  test('early, at the end of a ladder', () => {
    const levels = [...'abcdefghjk'];
    const jumps = levels.slice(1).map((level, k) => [`ketbra(${level}, ${levels[k]})`]);
    const result = evolve(lindblad(levels, jumps, fromA), ['rho(j, j)'], { times: '1e-4, 1e-2' });
    expectTrajectory(result, 'rho(j, j)', (t) => (Math.exp(-t) * t ** 8) / 40_320, RELATIVE);
  });

  test('late, in the tail of a stiff decay', () => {
    const result = evolve(lindblad([...'abc'], stiff, fromA), ['rho(b, b)'], { times: '50, 200, 600' });
    expectTrajectory(result, 'rho(b, b)', tail, RELATIVE);
  });

  test('in that tail under a changing drive', () => {
    const model = lindblad([...'abc'], stiff, { ...fromA, drive: 'H(t) = 1e-3*cos(t/100)*ketbra(c, c)' });
    expectTrajectory(evolve(model, ['rho(b, b)'], { times: '45, 60' }), 'rho(b, b)', tail, RELATIVE);
  });

  test('while it fills, long after the large ones have come to rest', () => {
    const jumps = [stiff[0], ['ketbra(c, b)', 1e-19], ['ketbra(b, c)', 1]];
    const result = evolve(lindblad([...'abc'], jumps, fromA), ['rho(c, c)'], { times: '0.5, 3, 1e3, inf' });
    expectTrajectory(result, 'rho(c, c)', (t) => 1e-19 * (1 - tail(t)), RELATIVE);
  });
});

describe('a weak drive keeps its digits', () => {
  const upper = (drive, times) => evolve(drivenPair(drive), ['rho(e, e)'], { times });

  test.each([1e-6, 1e-10, 1e-14])('of strength %s', (strength) => {
    const areas = {
      'exp(-(t - 10)^2)': Math.sqrt(Math.PI),
      'cos(t)': Math.sin(100),
      'pulse(t, 1, 2)/1000': 1e-3,
    };
    for (const [shape, area] of Object.entries(areas))
      expectTrajectory(upper(`${strength}*${shape}*X`, '100'), 'rho(e, e)', () => (strength * area) ** 2, RELATIVE);
  });

  test.each([1e-26, 1, 1e12])('and its limit, in a unit of %s', (unit) => {
    const areas = { 'exp(-(s - 1e6)^2)': Math.sqrt(Math.PI), 's^4*exp(-s)': 24, '1/(1 + s^2)': Math.PI / 2 };
    for (const [shape, area] of Object.entries(areas)) {
      const drive = `${unit}*${shape.replaceAll('s', `(${unit}*t)`)}*X`;
      expectTrajectory(upper(drive, 'inf'), 'rho(e, e)', () => Math.sin(area) ** 2);
    }
  });

  test.each([1e-15, 1e-18])('a spike of width %s between two doubles is refused', (width) =>
    expect(() => upper(`exp(-((t - 1)/${width})^2)/${width}*X`, '2')).toThrow('changes too fast for doubles'),
  );
});
