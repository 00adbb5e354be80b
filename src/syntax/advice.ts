// What people type in a formula out of habit from LaTeX, Python or a paper, and what to tell them.
import { RATIOS } from './ratios.js';
import type { Token } from './tokens.js';

export const DECIMAL_COMMA = 'a decimal comma is not read: write a point, as in 0.5';

const SYNONYMS: ReadonlyMap<string, string> = new Map(Object.entries({ ln: 'log', Re: 're', Im: 'im' }));

/** Functions that other programs have, and how to write each here. */
export const REWRITES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    log10: 'log(x)/log(10)',
    pow: 'x^y',
    dag: "x'",
    Dagger: "x'",
  }),
);

const TAKE_FORMULAS: ReadonlySet<string> = new Set([
  ...'sqrt exp log sin cos sinh cosh tanh abs re im conj digamma avg gain population'.split(' '),
  ...SYNONYMS.keys(),
  ...RATIOS.keys(),
  ...REWRITES.keys(),
]);

/** Whether a function of this name has a formula as its only argument. */
export function takesFormula(name: string): boolean {
  return TAKE_FORMULAS.has(name);
}

export function functionNamed(typed: string): string {
  return SYNONYMS.get(typed) ?? typed;
}

const STRAY: readonly (readonly [RegExp, string])[] = [
  [/^[\\$]/, 'this is plain maths, not LaTeX: write Gamma_L or Γ_L, and a/b for a fraction'],
  [/^[{}]/, 'braces are not read: write x_1 for a subscript, and ( ) to group'],
  [/^[|<>⟨⟩〈〉]/, 'write abs(x) for |x|, and rho(a, b) for <a|rho|b>. Only |a><b| and <x> are read'],
  [/^⁺/, "write x' or x† for the adjoint"],
  [/^[±∓]/, 'choose one of the two signs'],
  [/^=/, 'give only the right-hand side'],
  [/^;/, 'leave the semicolon out'],
  [/^#/, 'a comment cannot stand inside quotes'],
  [/^\?/, 'a letter may have been lost when the file was saved, so save it as UTF-8'],
  [/^%/, 'write a percentage as a number, as in 0.05'],
  [/^10[-−–]?\d+$/, 'a power of ten may have lost its superscript, so write it as in 1.5e-3, or use plain * and -'],
  [/^\d.*_/, 'write a number without separators'],
  [/^\d.*d/i, 'write e for the power of ten, or * before a name d'],
];

/** Why `token`, typed as `typed`, cannot stand between its neighbours. */
export function whyUnexpected(typed: string, before: Token | undefined, token: Token, after: Token): string {
  const followsNumber = before?.kind === 'number';
  if (token.text === ',')
    return followsNumber && after.kind === 'number' ? DECIMAL_COMMA : 'a comma outside a function';
  if (token.kind === 'number' && followsNumber)
    return 'two numbers stand side by side: write one without separators, or put * between them';
  if (token.text === '*' && before?.text === '^') return 'write conj(x) for the complex conjugate';
  if (token.text === '.' && before?.kind === 'name' && after.kind === 'name')
    return "a dot after a name is not read: write sqrt(x) for np.sqrt(x), and x' for x.dag()";
  if (token.text === ')' && before && (before.kind !== 'mark' || ")'".includes(before.text)))
    return 'this ")" closes no "("';
  const code = (typed.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
  if (/^[\p{C}\p{M}\ufffd]/u.test(typed)) return `the character U+${code} has no meaning here: type the formula anew`;
  const advice = STRAY.find(([pattern]) => pattern.test(typed))?.[1];
  return `unexpected "${typed}"${advice ? `: ${advice}` : ''}`;
}
