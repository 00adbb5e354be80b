import { lex, type Fail, type Token } from './lexer.js';

export interface Macro {
  readonly parameters: number;
  /** What the first parameter is when its `[…]` is left out. Without this it is not optional. */
  readonly fallback?: readonly Token[];
  /** Absent where the definition is of a kind that is not read, such as a `\def` with delimited parameters. */
  readonly body?: readonly Token[];
  /** Set by `\let` on a built-in command, which keeps its meaning even if it is redefined later. */
  readonly final?: boolean;
  /** Whether a star or a size may follow, as for `\DeclarePairedDelimiter`. */
  readonly sized?: boolean;
}

/** By name, with the backslash. */
export type Macros = Pick<ReadonlyMap<string, Macro>, 'get'>;

/** Far above the tokens of any real formulas, and reached in milliseconds by a loop. */
const TOKEN_LIMIT = 200_000;

/** The tokens so far of one formula, or of all that is read of one manuscript. */
export interface TokenCount {
  tokens: number;
}

/** Tokens to be read, in front of which a macro's expansion can be put. */
export class TokenStream {
  private readonly stack: (Token & { readonly final?: boolean })[];
  /** The end of the last token that was read. */
  private end = 0;

  constructor(
    tokens: readonly Token[],
    private readonly fail: Fail,
    private readonly count: TokenCount,
  ) {
    this.stack = tokens.toReversed();
  }

  next(): (Token & { readonly final?: boolean }) | undefined {
    const token = this.stack.pop();
    this.end = token?.to ?? this.end;
    return token;
  }

  /** The next token, be it a space. */
  get adjacent(): string | undefined {
    return this.stack.at(-1)?.text;
  }

  /** The next token after any spaces, which are dropped. */
  peek(): string | undefined {
    while (this.adjacent === ' ') this.stack.pop();
    return this.adjacent;
  }

  take(text: string): boolean {
    return this.peek() === text && this.next() !== undefined;
  }

  /** The tokens up to `closer`, outside any braces. */
  private until(closer: string, owner: Token): Token[] {
    const tokens: Token[] = [];
    for (let depth = 0; ;) {
      const token =
        this.next() ?? this.fail(`an argument of "${owner.text}" is never closed: add "${closer}"`, owner.from);
      if (token.text === closer && depth === 0) return tokens;
      depth += token.text === '{' ? 1 : token.text === '}' ? -1 : 0;
      tokens.push(token);
    }
  }

  argument(owner: Token): Token[] {
    if (this.take('{')) return this.until('}', owner);
    const token = this.next();
    return token && token.text !== '}' ? [token] : this.fail(`"${owner.text}" lacks its argument`, owner.from);
  }

  optional(owner: Token): Token[] | undefined {
    return this.take('[') ? this.until(']', owner) : undefined;
  }

  /** An argument as plain text, such as a label. */
  word(owner: Token): string {
    return textOf(this.argument(owner)).trim();
  }

  /** Reads the arguments of the macro that `call` names, and puts its expansion in their place. */
  expand(call: Token, { parameters, fallback, body, final, sized }: Macro): void {
    if (!body) this.fail(`the definition of "${call.text}" is of a kind that is not read: use \\newcommand`, call.from);
    if (sized && !this.take('*')) this.optional(call);
    const given = fallback && this.optional(call);
    const args = Array.from({ length: parameters - (fallback ? 1 : 0) }, () => this.argument(call));
    const span = { from: call.from, to: Math.max(call.to, this.end) };
    const placed = ({ text }: Token): Token & { final?: boolean } => ({ text, ...span, final });
    if (fallback) args.unshift(given ?? fallback.map(placed));
    for (let index = body.length - 1; index >= 0; index--) {
      const argument = body[index - 1]?.text === '#' ? args[Number(body[index].text) - 1] : undefined;
      if (argument) index--;
      for (const token of argument?.toReversed() ?? [placed(body[index])]) this.stack.push(token);
      this.count.tokens += 1 + (argument?.length ?? 0);
      if (this.count.tokens > TOKEN_LIMIT)
        this.fail(`"${call.text}" expands past the limit of ${TOKEN_LIMIT} tokens: does it call itself?`, call.from);
    }
  }
}

function textOf(tokens: readonly Token[]): string {
  return tokens.map(({ text }) => text).join('');
}

/** The tokens with every macro expanded. An argument keeps its own place; the rest takes the place of the call. */
export function expandMacros(tokens: readonly Token[], macros: Macros, fail: Fail, count: TokenCount): Token[] {
  count.tokens += tokens.length;
  if (tokens.length > 0 && count.tokens > TOKEN_LIMIT)
    fail(`the LaTeX to be read is past the limit of ${TOKEN_LIMIT} tokens`, tokens[0].from);
  const stream = new TokenStream(tokens, fail, count);
  const expanded: Token[] = [];
  for (let token = stream.next(); token; token = stream.next()) {
    const macro = token.final ? undefined : macros.get(token.text);
    if (macro) stream.expand(token, macro);
    else expanded.push(token);
  }
  return expanded;
}

function readDef(owner: Token, stream: TokenStream): Macro {
  let pattern = '';
  while (stream.peek() !== '{' && stream.peek() !== undefined) pattern += stream.next()?.text;
  const body = stream.argument(owner);
  const plain = pattern.length % 2 === 0 && '#1#2#3#4#5#6#7#8#9'.startsWith(pattern);
  return plain ? { parameters: pattern.length / 2, body } : { parameters: 0 };
}

function readNewCommand(owner: Token, stream: TokenStream): Macro {
  const count = textOf(stream.optional(owner) ?? []).trim();
  const fallback = count ? stream.optional(owner) : undefined;
  const body = stream.argument(owner);
  return /^\d?$/.test(count) ? { parameters: Number(count), fallback, body } : { parameters: 0 };
}

function readLet(_: Token, stream: TokenStream, macros: Macros): Macro {
  stream.take('=');
  stream.peek();
  const target = stream.next();
  return macros.get(target?.text ?? '') ?? { parameters: 0, body: target && [target], final: true };
}

function readOperator(owner: Token, stream: TokenStream): Macro {
  return { parameters: 0, body: [...lex('\\operatorname{'), ...stream.argument(owner), ...lex('}')] };
}

function readDelimiters(owner: Token, stream: TokenStream): Macro {
  const body = [...lex('\\left'), ...stream.argument(owner), ...lex('#1\\right'), ...stream.argument(owner)];
  return { parameters: 1, body, sized: true };
}

const DEFINERS = new Map<string, (owner: Token, stream: TokenStream, macros: Macros) => Macro>([
  ['\\newcommand', readNewCommand],
  ['\\renewcommand', readNewCommand],
  ['\\providecommand', readNewCommand],
  ['\\DeclareRobustCommand', readNewCommand],
  ['\\def', readDef],
  ['\\gdef', readDef],
  ['\\let', readLet],
  ['\\DeclareMathOperator', readOperator],
  ['\\DeclarePairedDelimiter', readDelimiters],
]);

/** Reads the definition that `token` begins, if it begins one, and returns the macro's name and meaning from now on. */
export function readDefinition(token: Token, stream: TokenStream, macros: Macros): [string, Macro] | undefined {
  const read = DEFINERS.get(token.text);
  if (!read) return undefined;
  stream.take('*');
  let name = stream.word(token);
  // A package's inner name, such as \a@b, is several tokens here. It must not redefine its first part.
  while (stream.adjacent === '@' || (name.includes('@') && /^[a-zA-Z]$/.test(stream.adjacent ?? ''))) {
    name += stream.next()?.text;
  }
  const macro = read(token, stream, macros);
  const kept = token.text === '\\providecommand' ? macros.get(name) : undefined;
  return name.startsWith('\\') ? [name, kept ?? macro] : undefined;
}
