// The library's messages speak of the command line. The page has controls in place of its options and commands.

/** The options that a control's label shows, such as --set and --budget, stay as they are. */
const PAGE_WORDS: readonly (readonly [RegExp, string])[] = [
  [/^--set$/, 'Settings'],
  [/^--set (\S+)$/, 'The setting of $1'],
  [/^--vary (\S+)$/, 'The range of $1'],
  [/^--(?:vary|times)$/, 'The range'],
  [/(?:drop|leave out) --lamb-shift/, 'turn off "Lamb shift"'],
  [/--lamb-shift/, '"Lamb shift"'],
  [/use --method (\w+)/, 'choose the method $1'],
  [/write them with -o .*/, 'ask for fewer points, or use the command line'],
  [/Raise --max-iterations/, 'On the command line, raise --max-iterations'],
  [/"solve --convergence"/, '"perlind solve --convergence" on the command line'],
  [/"solve" for numbers/, 'the Plot view for numbers'],
  [/use "evolve"/, 'plot over time'],
  [/"sweep" shows (.*)"check"/, 'a plot shows $1"perlind check"'],
  [/"perlind example" gives one/, 'the list has worked problems'],
];

/** A message, or the option that stands as its place, in the words of the page. */
export function inPageWords(text: string): string {
  return PAGE_WORDS.reduce((changed, [words, others]) => changed.replace(words, others), text);
}
