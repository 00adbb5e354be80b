import { magnitude } from '../algebra/functions.js';
import type { Complex } from '../algebra/scalars.js';
import { cached, range } from '../base/collections.js';
import { PerlindError, unless } from '../base/errors.js';
import { binding, evaluate, type Scope } from '../model/evaluate.js';
import { doubles } from '../numeric/doubles.js';
import { children, leafCount, mapChildren, namesIn, symbol, type Expression } from '../syntax/expression.js';
import type { Formula } from '../syntax/parse.js';
import { printPlain } from '../syntax/print.js';
import { claimedOf, sidesOf, type Claim } from './claim.js';
import { compare, PRECISIONS } from './compare.js';
import { editsOf, type Stock } from './edits.js';
import { judge, type Judgement } from './judge.js';
import { mended, type Mend } from './mend.js';
import { scaleOf } from './points.js';
import { isQuantity } from './reach.js';
import type { Setup, Values } from './setup.js';

/** Doubles only pick the edits that are worth a closer look. */
const TOLERANCE = 1e-7;
/** Nodes evaluated in the search for one claim: about two seconds. */
const WORK_LIMIT = 12_000_000;
/** Names and numbers in a formula that is searched. The edits of one sum take memory as the square of it. */
const LEAF_LIMIT = 3000;
/** How many edits are tried in high precision, and how many of those are judged in full. */
const TRIAL_LIMIT = { precise: 40, judged: 3 };
/** A matrix with more wrong entries than this is mended only by one edit. */
const ENTRY_LIMIT = 8;

export interface Repair {
  readonly mends: readonly Mend[];
  readonly claim: Claim;
  readonly judgement: Judgement;
}

/** The model's names and quantities at one point, rounded to doubles. */
export function roundedScope(setup: Setup, values: Values): Scope<Complex> {
  const precise = setup.numbers(values, PRECISIONS[0]);
  const known = new Map<string, Complex | undefined>();
  const rounded = (key: string, work: () => Parameters<typeof precise.scalars.approximate>[0] | undefined) =>
    cached(known, key, () => {
      const value = work();
      return value && precise.scalars.approximate(value);
    });
  return {
    scalars: doubles,
    names: precise.names,
    lookup: (name) => rounded(name, () => precise.lookup(name)),
    call: (node, formula) => rounded(printPlain(node), () => precise.call?.(node, formula)),
  };
}

export function isClose(a: Complex, b: Complex, scale = 0): boolean {
  const size = Math.max(magnitude(doubles, a), magnitude(doubles, b), scale);
  return Number.isFinite(size) && magnitude(doubles, doubles.sub(a, b)) <= TOLERANCE * size;
}

/** The x at which `f` takes the value `target`, by interpolating with (ax + b)/(cx + d). That is exact for most nodes. */
function solveFor(f: (x: Complex) => Complex, target: Complex, start: Complex): Complex | undefined {
  const { add, sub, mul, div, number, isZero } = doubles;
  const sample = (x: Complex) => ({ x, y: sub(f(x), target) });
  let samples = [0.8, 1.3, 1].map((step) => sample(isZero(start) ? number(step) : mul(start, number(step))));
  for (let round = 0; round < 10; round++) {
    const [a, b, c] = samples;
    const [u, v] = [sub(a.x, c.x), sub(b.x, c.x)];
    const below = sub(mul(mul(u, a.y), sub(b.y, c.y)), mul(mul(v, b.y), sub(a.y, c.y)));
    if (isZero(below)) return undefined;
    const step = div(mul(mul(mul(u, v), c.y), sub(b.y, a.y)), below);
    const x = add(c.x, step);
    if (magnitude(doubles, step) <= 1e-11 * magnitude(doubles, x)) return x;
    samples = [b, c, sample(x)];
  }
  return undefined;
}

/** A formula that can be edited, and how the claim's value at each sample point follows from its value. */
interface Root extends Pick<Mend, 'formula' | 'entry' | 'definition'> {
  readonly outer: readonly ((value: Complex) => Complex)[];
}

/** Looks for single edits that make one entry of a claim true at a few points. */
class Search {
  private readonly scopes: Scope<Complex>[];
  private readonly stock: Stock;
  private work = 0;

  constructor(
    private readonly claim: Claim,
    samples: readonly Values[],
  ) {
    const { setup } = claim;
    const { parameters, model } = setup.problem;
    this.scopes = samples.map((values) => roundedScope(setup, values));
    // A repair must not be the quantity itself.
    const asked = new Set(claim.entries.map(({ quantity }) => printPlain(quantity.expression)));
    const isAsked = (name: string): boolean =>
      asked.has(name) || asked.has(printPlain(parameters.formulaOf(name)?.expression ?? symbol(name)));
    const names = [...this.scopes[0].names()].flatMap((name) => {
      const value = isAsked(name) ? undefined : unless(PerlindError, () => this.scopes[0].lookup(name));
      return value ? [[name, value] as const] : [];
    });
    const states = range(Math.min(model.space.size, 16)).map((k) => `psi${k}`);
    this.stock = {
      names: new Map(names),
      functions: (count) => setup.notation.functions(count),
      labels: [...[model.baths, model.space.levels].map((list) => list.map(({ name }) => name)), states],
    };
  }

  /** The edits of the entry itself, or else of what it shares with others: the factor and the definitions. */
  mends(k: number, shared: boolean): (Mend & { cost: number })[] {
    const entry = this.claim.entries[k];
    const targets = this.scopes.map((scope) => this.valueOf(scope, entry.quantity));
    const claimed = this.scopes.map((scope) => this.valueOf(scope, claimedOf(this.claim, entry)));
    const isMet = (value: Complex, at: number): boolean =>
      isClose(value, targets[at], doubles.isZero(targets[at]) ? magnitude(doubles, claimed[at]) : 0);
    // Doubles see no edit of a faint error. It is a part too many, or a number with a stray digit.
    const isFaint = claimed.every(isMet);
    const found: (Mend & { cost: number })[] = [];
    const asked = printPlain(entry.quantity.expression);
    for (const { outer, ...root } of this.roots(k, shared)) {
      const { formula } = root;
      if (leafCount(formula.expression) > LEAF_LIMIT) continue;
      const visit = (node: Expression, parent: Expression | undefined, whole: Root['outer']): void => {
        if (this.work > WORK_LIMIT) return;
        const value = this.valueOf(this.scopes[0], formula, node);
        const needed = unless(PerlindError, () => solveFor(whole[0], targets[0], value));
        for (const candidate of editsOf({ node, parent, value, needed }, this.stock)) {
          const { replacement, kind, cost } = candidate;
          if (isFaint && kind !== 'number' && leafCount(replacement) >= leafCount(node)) continue;
          const holds = (scope: Scope<Complex>, at: number): boolean =>
            unless(PerlindError, () => isMet(whole[at](this.valueOf(scope, formula, replacement)), at)) === true;
          if (!this.scopes.every(holds) || [asked, printPlain(node)].includes(printPlain(replacement))) continue;
          const extra = (root.definition === undefined ? 0 : 0.3) + 1e-3 * Math.min(leafCount(node), 40);
          found.push({ ...root, ...candidate, node, cost: cost + extra });
        }
        if (isQuantity(node) && !this.isFunction(node)) return;
        // An argument that names a state has no value.
        children(node).forEach((child, index) =>
          unless(PerlindError, () => visit(child, node, this.through(formula, node, index, whole))),
        );
      };
      visit(formula.expression, undefined, outer);
    }
    return found.sort((a, b) => a.cost - b.cost);
  }

  private isFunction(node: Expression): boolean {
    return node.kind === 'call' && this.stock.functions(node.args.length).includes(node.name);
  }

  private valueOf(scope: Scope<Complex>, formula: Formula, node = formula.expression): Complex {
    const expression = this.claim.setup.notation.expand(formula, node);
    this.work += 3 * leafCount(expression);
    return evaluate(scope, formula, expression);
  }

  /** The claim's value from that of one child of a node. The other children are worked out only once. */
  private through(formula: Formula, node: Expression, index: number, whole: Root['outer']): Root['outer'] {
    const hollow = this.claim.setup.notation.expand(
      formula,
      mapChildren(node, (_, k) => symbol(`#${k}`)),
    );
    return this.scopes.map((scope, at) => {
      const values = new Map(children(node).map((child, k) => [`#${k}`, this.valueOf(scope, formula, child)]));
      const filled = { ...scope, lookup: (name: string) => values.get(name) ?? scope.lookup(name) };
      return (value) => {
        this.work += values.size;
        values.set(`#${index}`, value);
        return whole[at](evaluate(filled, formula, hollow));
      };
    });
  }

  private roots(k: number, shared: boolean): Root[] {
    const { factor, entries, setup } = this.claim;
    const { parameters } = setup.problem;
    const scaledBy = (other: Formula | undefined): Root['outer'] =>
      this.scopes.map((scope) => {
        const size = other ? this.valueOf(scope, other) : doubles.one;
        return (value) => doubles.mul(size, value);
      });
    if (!shared) return [{ formula: entries[k].claimed, entry: k, outer: scaledBy(factor) }];
    const claimed = setup.expanded(claimedOf(this.claim, entries[k]));
    const used = [...parameters.closure(namesIn(claimed.expression))].filter((name) => parameters.isDefinition(name));
    const definitions = used.flatMap((definition): Root[] => {
      const formula = setup.notation.abbreviation(definition);
      const dependent = new Set(used.filter((name) => parameters.closure([name]).has(definition)));
      const outer = this.scopes.map((scope) => (value: Complex) => {
        const values = new Map<string, Complex>();
        const lookup = (name: string): Complex | undefined =>
          dependent.has(name)
            ? cached(values, name, () => this.valueOf(altered, parameters.formulaOf(name) as Formula))
            : scope.lookup(name);
        const altered = binding({ ...scope, lookup }, definition, value);
        return this.valueOf(altered, claimed);
      });
      return formula ? [{ formula, definition, outer }] : [];
    });
    return [...(factor ? [{ formula: factor, outer: scaledBy(entries[k].claimed) }] : []), ...definitions];
  }
}

/** The matrix with rows for columns. */
function transposed({ entries, columns = 1 }: Claim, wrong: readonly number[]): Mend[] {
  return wrong.map((entry) => {
    const { claimed } = entries[entry];
    const mirror = entries[(entry % columns) * columns + Math.floor(entry / columns)].claimed;
    return { formula: claimed, node: claimed.expression, replacement: mirror.expression, kind: 'transpose', entry };
  });
}

/** The smallest edit that makes a refuted claim true. It is judged as any claim is before it is offered. */
export function repair(claim: Claim, { counterexample, samples = [] }: Judgement): Repair | undefined {
  const wrong = counterexample?.differing ?? [];
  const search = new Search(claim, samples);
  const left = { ...TRIAL_LIMIT };
  const holds = (mends: readonly Mend[], entries?: readonly number[]): boolean => {
    const sides = sidesOf(mended(claim, mends)).filter((_, k) => entries?.includes(k) ?? true);
    const pairsAt = (digits: number) => {
      const scope = claim.setup.numbers(samples[0], digits);
      return sides.map(([a, b]) => [evaluate(scope, a), evaluate(scope, b)] as const);
    };
    return (
      left.precise-- > 0 &&
      unless(PerlindError, () => compare(pairsAt, scaleOf(samples[0]), counterexample?.from).differing.length) === 0
    );
  };
  const first = (choices: readonly (readonly Mend[])[]): Repair | undefined => {
    for (const mends of choices) {
      if (left.judged === 0 || left.precise <= 0 || !holds(mends)) continue;
      left.judged--;
      const candidate = mended(claim, mends);
      const judgement = judge(candidate);
      if (judgement.verdict === 'proved' || judgement.verdict === 'agrees')
        return { mends, claim: candidate, judgement };
    }
    return undefined;
  };
  const singly = (mends: readonly Mend[]): Mend[][] => mends.map((mend) => [mend]);
  const entryByEntry = (): Mend[][] => {
    const mends = wrong.map((k) => search.mends(k, false).find((mend) => holds([mend], [k])));
    return mends.every((mend) => mend !== undefined) ? [mends] : [];
  };
  const isSquare = claim.columns !== undefined && claim.columns ** 2 === claim.entries.length;
  return unless(PerlindError, () => {
    if (wrong.length === 1) {
      const own = search.mends(wrong[0], false);
      const all = own[0]?.cost < 1.3 ? own : [...own, ...search.mends(wrong[0], true)].sort((a, b) => a.cost - b.cost);
      return first(singly(all));
    }
    return (
      first([...(isSquare ? [transposed(claim, wrong)] : []), ...singly(search.mends(wrong[0], true).slice(0, 12))]) ??
      (wrong.length <= ENTRY_LIMIT ? first(entryByEntry()) : undefined)
    );
  });
}
