import { plainName } from './greek.js';

export interface Token {
  readonly kind: 'number' | 'fraction' | 'name' | 'mark' | 'superscript' | 'h.c.' | 'invalid' | 'end';
  /** The plain spelling: a Unicode minus is `-`, a dagger is `'`. */
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

// The increment sign ∆ is no letter, and the apostrophe ʼ and the caret ˆ of a PDF are.
const NAME = /(?![ʼˆ])[\p{L}_∆](?:(?![ʼˆ])[\p{L}\p{M}0-9_₀-₉∆])*/uy;
/** The marks that come unseen with text copied from a page or a PDF. A soft hyphen may have been a minus. */
export const INVISIBLE = /[\u200b-\u200f\u202a-\u202c\u2060-\u2069\ufeff]/;

const RULES: readonly (readonly [Token['kind'], RegExp, (typed: string) => string])[] = [
  ['h.c.', /[hHcC]\.\s?[cC]\b\.?/y, () => 'h.c.'],
  // Fortran's 1.0d-3 and Python's 1_000 would read as products with the names d and _000.
  ['invalid', /\d+(?:\.\d*[dD][-+]\d+|(?:_\d{3})+)/y, (typed) => typed],
  // A PDF's 3×10⁻³ and 3×10¹⁶ are pasted without their superscripts, and would read as 30 − 3 and 3048.
  ['invalid', /(?<=[\d.]\s?[×·⋅∙]\s?)10(?:[-−–]\d+|[1-9]\d?)(?![\d.])|10[−–]\d+(?![\d.])/y, (typed) => typed],
  ['number', /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−–]?\d+)?/y, (typed) => typed.replace(/[−–]/, '-').toLowerCase()],
  ['fraction', /[¼-¾⅐-⅞]/y, (typed) => typed.normalize('NFKC').replace('⁄', '/')],
  ['name', /Infinity\b/y, () => 'inf'],
  ['name', NAME, plainName],
  ['name', /∞|\.(?:inf|Inf|INF)\b/y, () => 'inf'],
  ['superscript', /⁻?[⁰¹²³⁴-⁹]+/y, (typed) => typed.normalize('NFKC').replace('−', '-')],
  ['mark', /\^?†|\^\\?dag(?:ger)?\b|['’‘′´ʼ]/y, () => "'"],
  ['mark', /[*∗]{2}|[\^ˆ＾]/y, () => '^'],
  ['mark', /[-−\u2010-\u2014－﹣˗]/y, () => '-'],
  ['mark', /[*×·⋅∙∗＊]/y, () => '*'],
  ['mark', /[/÷⁄∕／]/y, () => '/'],
  ['mark', /[<⟨\u2329\u3008]/y, () => '<'],
  ['mark', /[>⟩\u232a\u3009]/y, () => '>'],
  ['mark', /[+(),=[\]√|]/y, (typed) => typed],
  ['mark', /[＋（），＝]/y, (typed) => typed.normalize('NFKC')],
  ['invalid', /./suy, (typed) => typed],
];

export function isName(text: string): boolean {
  NAME.lastIndex = 0;
  return NAME.exec(text)?.[0] === text;
}

export function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  for (let from = 0; from < text.length;) {
    if (/\s/.test(text[from]) || INVISIBLE.test(text[from])) {
      from++;
      continue;
    }
    for (const [kind, pattern, spell] of RULES) {
      pattern.lastIndex = from;
      const typed = pattern.exec(text)?.[0];
      if (typed === undefined) continue;
      tokens.push({ kind, text: spell(typed), from, to: from + typed.length });
      from += typed.length;
      break;
    }
  }
  tokens.push({ kind: 'end', text: '', from: text.length, to: text.length });
  return tokens;
}
