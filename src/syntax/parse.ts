import { InputError, type Place } from '../base/errors.js';
import { functionNamed, takesFormula, whyUnexpected } from './advice.js';
import { call, leafCount, literal, type Expression } from './expression.js';
import { RATIOS } from './ratios.js';
import { tokenise, type Token } from './tokens.js';

/** Far above what people type, and far below what overflows the stack of a function that walks the tree. */
const NESTING_LIMIT = 200;
/** A literal's power of ten is worked out exactly, so it must stay small. */
const DECIMAL_EXPONENT_LIMIT = 5000;
const DIGIT_LIMIT = 5000;
/** A tangent holds its argument twice, so nested ones double the formula each time. */
const RATIO_LIMIT = 200;

/** Text that a user typed, parsed, with the way back from an offset in it to a place in the user's file. */
export interface Formula {
  readonly text: string;
  readonly expression: Expression;
  placeOf(offset: number): Place;
}

/** `name = body` or `name(variable) = body`. */
export interface Equation {
  readonly name: string;
  readonly variable?: string;
  readonly body: Formula;
}

type Locate = Place | ((offset: number) => Place);

export function placeOfNode(formula: Formula, node: Expression = formula.expression): Place {
  return formula.placeOf(node.span?.[0] ?? 0);
}

/** The formula as a message shows it: on one line, and cut if it is long. */
export function quoted({ text }: Formula): string {
  const line = text.trim().replace(/\s+/g, ' ');
  return `"${line.length > 80 ? `${line.slice(0, 80)}…` : line}"`;
}

export function parseFormula(text: string, locate: Locate = {}): Formula {
  return new Parser(text, locate).formula();
}

export function parseExpression(text: string): Expression {
  return parseFormula(text).expression;
}

/** `example` shows the expected shape in the error for text without a left-hand side. */
export function parseEquation(text: string, example: string, locate: Locate = {}): Equation {
  return new Parser(text, locate).equation(example);
}

class Parser {
  private readonly tokens: Token[];
  private readonly placeOf: (offset: number) => Place;
  /** The index of the last ">". A "<" after it opens no average. */
  private readonly lastAngle: number;
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    locate: Locate,
  ) {
    this.tokens = tokenise(text);
    this.lastAngle = this.tokens.findLastIndex(({ text }) => text === '>');
    this.placeOf = typeof locate === 'function' ? locate : () => locate;
  }

  equation(example: string): Equation {
    const shape = this.tokens.slice(0, 5).map((token) => (token.kind === 'name' ? 'x' : token.text));
    const hasVariable = shape.join('') === 'x(x)=';
    if (!hasVariable && shape.slice(0, 2).join('') !== 'x=') this.fail(`expected the form "${example}"`);
    this.position = hasVariable ? 5 : 2;
    return { name: this.tokens[0].text, variable: hasVariable ? this.tokens[2].text : undefined, body: this.formula() };
  }

  formula(): Formula {
    const expression = this.sum();
    if (this.next.kind !== 'end') this.unexpected();
    return { text: this.text, expression, placeOf: this.placeOf };
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private get previous(): Token {
    return this.tokens[this.position - 1];
  }

  private is(mark: string): boolean {
    return this.next.kind === 'mark' && this.next.text === mark;
  }

  /** Side by side is a product. */
  private get startsFactor(): boolean {
    return this.next.kind === 'name' || this.is('(') || this.is('[') || this.is('√') || this.startsDirac;
  }

  /** A lone number in the square bracket that opens here, as in t[1]. */
  private get isIndex(): boolean {
    return this.tokens[this.position + 1].kind === 'number' && this.tokens[this.position + 2].text === ']';
  }

  private get startsDirac(): boolean {
    if (this.is('<')) return this.position < this.lastAngle;
    if (!this.is('|')) return false;
    const shape = this.tokens
      .slice(this.position, this.position + 6)
      .map(({ kind, text }) => (kind === 'name' || kind === 'number' ? 'x' : text));
    return shape.join('') === '|x><x|';
  }

  private take(mark: string): boolean {
    if (!this.is(mark)) return false;
    this.position++;
    return true;
  }

  private fail(cause: string, token = this.next): never {
    const shown =
      this.text.length > 80 ? `…${this.text.slice(Math.max(0, token.from - 30), token.to + 30)}…` : this.text;
    throw new InputError(`${cause}, in "${shown.trim().replace(/\s+/g, ' ')}"`, this.placeOf(token.from));
  }

  private unexpected(): never {
    if (this.next.kind === 'end') this.fail(this.position === 0 ? 'the formula is empty' : 'the formula ends early');
    const [before, after] = [this.tokens[this.position - 1], this.tokens[this.position + 1]];
    this.fail(whyUnexpected(this.text.slice(this.next.from, this.next.to), before, this.next, after));
  }

  /** `node` must be new. */
  private spanned(from: number, node: Expression): Expression {
    return Object.assign(node, { span: [from, this.previous.to] as const });
  }

  /** Each level of the tree passes through here, whether it comes from brackets or from a chain such as a/b/c. */
  private deepen(): void {
    if (++this.depth > NESTING_LIMIT) this.fail(`the formula nests deeper than the limit of ${NESTING_LIMIT}`);
  }

  private sum(): Expression {
    const [from, depth] = [this.next.from, this.depth];
    let terms = [this.product()];
    const gathered = (): Expression => (terms.length > 1 ? this.spanned(from, { kind: 'sum', terms }) : terms[0]);
    while (this.is('+') || this.is('-')) {
      const mark = this.next;
      if (this.tokens[this.position + 1].kind === 'h.c.') {
        this.deepen();
        const operand = gathered();
        this.position += 2;
        terms = [this.spanned(from, { kind: 'plusAdjoint', sign: mark.text === '+' ? 1 : -1, operand })];
      } else {
        this.position++;
        const term = this.product();
        terms.push(mark.text === '+' ? term : this.spanned(mark.from, { kind: 'negate', operand: term }));
      }
    }
    this.depth = depth;
    return gathered();
  }

  private product(): Expression {
    const [from, depth] = [this.next.from, this.depth];
    let factors = [this.signed()];
    const gathered = (): Expression =>
      factors.length > 1 ? this.spanned(from, { kind: 'product', factors }) : factors[0];
    for (let divided = false; ;) {
      if (this.take('*')) {
        factors.push(this.signed());
        divided = false;
      } else if (this.is('/')) {
        this.deepen();
        const numerator = gathered();
        this.position++;
        factors = [this.spanned(from, { kind: 'quotient', numerator, denominator: this.signed() })];
        divided = true;
      } else if (this.startsFactor) {
        if (this.text.slice(this.previous.to, this.next.from).includes('\n'))
          this.fail('nothing joins this line to the one before: begin it with + or *');
        if (divided) this.fail('a/b c is ambiguous: write a/(b*c) or (a/b)*c');
        if (
          factors.at(-1)?.kind === 'power' &&
          this.previous.kind === 'number' &&
          this.previous.to === this.next.from
        ) {
          this.fail('a^2b is ambiguous: write a^(2*b) or a^2*b');
        }
        factors.push(this.signed());
      } else break;
    }
    this.depth = depth;
    return gathered();
  }

  private signed(): Expression {
    const [from, depth] = [this.next.from, this.depth];
    this.deepen();
    let node: Expression;
    if (this.take('-')) node = this.spanned(from, { kind: 'negate', operand: this.signed() });
    else node = this.take('+') ? this.signed() : this.power();
    this.depth = depth;
    return node;
  }

  private power(): Expression {
    const from = this.next.from;
    let base = this.atom();
    for (; ; this.deepen()) {
      if (this.take("'")) base = this.spanned(from, { kind: 'adjoint', operand: base });
      else if (this.next.kind === 'superscript') {
        const exponent = literal(BigInt(this.tokens[this.position++].text));
        base = this.spanned(from, { kind: 'power', base, exponent });
      } else break;
    }
    return this.take('^') ? this.spanned(from, { kind: 'power', base, exponent: this.signed() }) : base;
  }

  private atom(): Expression {
    const token = this.next;
    if (token.kind === 'h.c.') this.fail('"h.c." stands after a + or a -, and adds the adjoint of what precedes it');
    if (token.kind === 'number') {
      if (Math.abs(Number(token.text.split('e')[1] ?? 0)) > DECIMAL_EXPONENT_LIMIT) {
        this.fail(`the power of ten is past the limit of ${DECIMAL_EXPONENT_LIMIT}`);
      }
      if (token.text.length > DIGIT_LIMIT) this.fail(`the number is past the limit of ${DIGIT_LIMIT} digits`);
      this.position++;
      return this.spanned(token.from, { kind: 'number', text: token.text });
    }
    if (token.kind === 'fraction') {
      const [numerator, denominator] = this.tokens[this.position++].text.split('/').map(Number).map(literal);
      return this.spanned(token.from, { kind: 'quotient', numerator, denominator });
    }
    if (this.take('√')) return this.root(token);
    if (this.startsDirac) return this.spanned(token.from, this.dirac());
    if (token.kind === 'name') {
      this.position++;
      if (this.is('^') && takesFormula(token.text) && this.tokens[this.position + 2]?.text === '(')
        this.fail(`a power stands after the argument: write ${token.text}(x)^2`);
      if (this.is('[') && token.to === this.next.from && this.isIndex)
        this.fail(`${token.text}[k] is ambiguous: write ${token.text}_k for a name, or ${token.text}*k`);
      if (!this.opensArguments(token)) return this.spanned(token.from, { kind: 'name', name: token.text });
      this.position++;
      const args = [this.sum()];
      while (this.take(',')) args.push(this.sum());
      this.close(')', token);
      return this.spanned(token.from, this.applied(token, args));
    }
    if (!this.take('(') && !this.take('[')) this.unexpected();
    const inner = this.sum();
    this.close(token.text === '(' ? ')' : ']', token);
    return inner;
  }

  private applied(name: Token, args: Expression[]): Expression {
    const ratio = RATIOS.get(name.text);
    if (!ratio) return { kind: 'call', name: functionNamed(name.text), args };
    if (args.length > 1) this.fail(`${name.text} takes one argument`, name);
    if (leafCount(args[0]) > RATIO_LIMIT)
      this.fail(`the argument of ${name.text} is past the limit of ${RATIO_LIMIT} names and numbers`, name);
    return ratio(args[0]);
  }

  /** <x> or |a><b| */
  private dirac(): Expression {
    const opening = this.tokens[this.position++];
    if (opening.text === '<') {
      const operator = this.sum();
      this.close('>', opening);
      return call('avg', operator);
    }
    const ket = this.atom();
    this.position += 2;
    const bra = this.atom();
    this.position++;
    return call('ketbra', ket, bra);
  }

  /** The sign has lost its bar, so it covers one name, number or bracket, and nothing may follow closely. */
  private root(sign: Token): Expression {
    this.deepen();
    const radicand = this.atom();
    const isTight = this.previous.to === this.next.from && this.previous.text !== ')';
    if (isTight && (this.startsFactor || this.is('^') || this.next.kind === 'superscript'))
      this.fail('it is unclear where √ ends: write sqrt(…)', sign);
    return this.spanned(sign.from, { kind: 'call', name: 'sqrt', args: [radicand] });
  }

  /** `f(x)` and `n (d)` are calls. `U (n(d) - 1/2)`, with a space before a formula, is a product, as is `i(a - b)`. */
  private opensArguments(name: Token): boolean {
    if (!this.is('(') || name.text === 'i' || name.text === 'pi') return false;
    if (name.to === this.next.from || takesFormula(name.text)) return true;
    let end = this.position + 1;
    for (let depth = 1; depth > 0 && this.tokens[end].kind !== 'end'; end++) {
      const { text } = this.tokens[end];
      if (text === ',' && depth === 1) return true;
      depth += Number(text === '(') - Number(text === ')');
    }
    return end - this.position <= 3;
  }

  private close(mark: string, opening: Token): void {
    if (this.take(mark)) return;
    if (this.next.kind === 'end') this.fail(`a bracket is never closed: add "${mark}"`, opening);
    this.unexpected();
  }
}
