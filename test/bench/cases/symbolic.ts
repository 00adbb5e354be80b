import { spawnSync } from 'node:child_process';
import { inEntryNames } from '../../../src/stationary/entry-names.js';
import { whole } from '../../../src/symbolic/fraction.js';
import { solveLinear } from '../../../src/symbolic/linear.js';
import { termsOf } from '../../../src/symbolic/polynomial.js';
import {
  bestOf,
  duration,
  outputOf,
  python,
  requireAgreement,
  rounded,
  wallSeconds,
  type Case,
  type Row,
} from '../harness.js';
import {
  abbreviatedDoubleDot,
  chain,
  doubleDot,
  fieldOf,
  pointValue,
  tripleDot,
  type LinearSystem,
} from '../systems.js';

/** In seconds. A peer that is stopped here counts as having taken this long. */
const LIMITS = { Maxima: 45, SymPy: 10 };

/** The answer is missing where the peer was stopped. */
interface PeerRun {
  readonly seconds: number;
  readonly answer?: number[] | null;
}

function texts({ names, rows }: LinearSystem): string[][] {
  const spelt = ({ coefficient, monomial }: ReturnType<typeof termsOf>[number]): string =>
    [`(${coefficient})`, ...monomial.map(([x, k]) => `${names[x - 2]}^${k}`)].join('*');
  return rows.map((row) => row.map((entry) => termsOf(entry).map(spelt).join('+') || '0'));
}

/** As `derive` solves: it names the entries, and gives lowest terms in those names. */
function ours({ names, rows }: LinearSystem): PeerRun {
  const solve = () => {
    const field = fieldOf(names);
    const entries = inEntryNames(field, rows.flat().map(whole));
    const system = rows.map((_, k) => [
      ...entries.slice(k * rows.length, (k + 1) * rows.length),
      whole(BigInt(k === 0)),
    ]);
    return { field, solution: solveLinear(system).solution };
  };
  const first = bestOf(1, solve, wallSeconds);
  const { seconds, answer } = bestOf(Math.min(3000, Math.ceil(4 / first.seconds)), solve, wallSeconds);
  return { seconds, answer: answer.solution.map((value) => answer.field.approximate(value).re) };
}

function maxima(system: LinearSystem): PeerRun | undefined {
  const unknowns = system.rows.map((_, k) => `x${k}`);
  const equations = texts(system).map(
    (row, k) => `${row.map((entry, j) => `(${entry})*${unknowns[j]}`).join('+')}=${Number(k === 0)}`,
  );
  const point = system.names.map((name, k) => `${name}=${Math.round(100 * pointValue(k))}/100`);
  // Its clock ticks in 10 ms, so a quick solve is repeated.
  const input = `display2d:false$ linel:100000$ equations:[${equations}]$ count:0$ began:elapsed_run_time()$
    unless elapsed_run_time()-began > 1 do (found:linsolve(equations,[${unknowns}]), count:count+1)$
    print("reply", (elapsed_run_time()-began)/count, float(subst([${point}], map(rhs,found))))$`;
  const { error, stdout } = spawnSync('maxima', ['--very-quiet'], {
    input,
    encoding: 'utf8',
    timeout: 1000 * LIMITS.Maxima,
    killSignal: 'SIGKILL',
  });
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (code) return code === 'ETIMEDOUT' ? { seconds: LIMITS.Maxima } : undefined;
  const [, seconds, values] = /reply (\S+)\s+\[(.*)\]/s.exec(stdout) ?? [];
  if (!seconds) throw new Error(`Maxima gave no answer: ${stdout.slice(0, 300)}`);
  return { seconds: Number(seconds), answer: values.split(',').map(Number) };
}

function sympy(system: LinearSystem): PeerRun | undefined {
  const { names } = system;
  return python('linear_sympy.py', {
    names,
    rows: texts(system),
    point: names.map((_, k) => pointValue(k)),
    limit: LIMITS.SymPy,
  });
}

function compared(own: PeerRun, peers: { name: string; run: PeerRun | undefined; speedUp: number }[]): Row {
  const present = peers.flatMap(({ run, ...peer }) => (run ? [{ ...peer, ...run }] : []));
  for (const { answer } of present) if (answer && own.answer) requireAgreement(own.answer, answer, 1e-9);
  const over = ({ answer }: PeerRun): string => (answer ? '' : 'over ');
  const skipped = peers.flatMap(({ name, run }) => (run ? [] : `skipped: ${name} is not installed`));
  return {
    ours: duration(own.seconds),
    peer: [...present.map((peer) => `${peer.name} ${over(peer)}${duration(peer.seconds)}`), ...skipped].join('; '),
    ...(present.length > 0 && {
      result: `${present.map((peer) => `${over(peer)}${rounded(peer.seconds / own.seconds)}×`).join(' and ')} faster`,
      met: present.every(({ seconds, speedUp }) => seconds / own.seconds >= speedUp),
    }),
  };
}

function stationary(
  name: string,
  work: string,
  make: () => LinearSystem,
  overMaxima: number,
  overSympy?: number,
): Case {
  return {
    name,
    work,
    target: overSympy ? `${overMaxima}× and ${overSympy}× faster` : `${overMaxima}× faster`,
    run: () =>
      compared(ours(make()), [
        { name: 'Maxima', run: maxima(make()), speedUp: overMaxima },
        ...(overSympy ? [{ name: 'SymPy', run: sympy(make()), speedUp: overSympy }] : []),
      ]),
  };
}

export default [
  stationary('P1', "closed state: the double dot in the paper's abbreviations", abbreviatedDoubleDot, 10, 20),
  stationary('P2', 'closed state: the double dot in 11 symbols', () => doubleDot(false), 10, 20),
  stationary('P3', 'closed state: the interacting double dot in 19 symbols', () => doubleDot(true), 100, 100),
  stationary('P4', 'closed state: 3 dots in series at large bias', () => chain(3), 10, 20),
  stationary('P5', 'closed state: 4 dots in series at large bias', () => chain(4), 10, 20),
  stationary('T3', 'closed state: a triple dot at finite bias', tripleDot, 50),
  {
    name: 'derive',
    work: "`derive` of the interacting double dot's current, the whole process, against P3 alone",
    target: '10× faster',
    run() {
      const words = ['dist/cli.js', 'derive', 'derivations/double-dot/model.yaml', 'I(L)'];
      const { seconds } = bestOf(5, () => outputOf(process.execPath, words), wallSeconds);
      // The command checks its own formula against the numerical solution.
      return compared({ seconds }, [{ name: 'Maxima', run: maxima(doubleDot(true)), speedUp: 10 }]);
    },
  },
] satisfies Case[];
