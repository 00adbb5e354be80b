/** Edits that turn one word into the other. A swap of neighbours is one edit, a change of case a quarter. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const [x, y] = [a[i - 1], b[j - 1]];
      const change = x === y ? 0 : x.toLowerCase() === y.toLowerCase() ? 0.25 : 1;
      const swap = x === b[j - 2] && y === a[i - 2] ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + change, swap);
    }
  }
  return table[a.length][b.length];
}

/** The known word that `word` most likely misspells, if one is near. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.min(word.length - 0.5, Math.max(1.5, word.length / 3 + 0.5));
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) >= bestDistance || word.length > 80) continue;
    const distance = editDistance(word, candidate);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** Greek and Cyrillic letters that look Latin, each before its twin. */
const TWINS = 'ΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΥYΧXοoАAВBЕEКKМMНHОOРPСCТTХXаaеeоoрpсcуyхx';

function inLatin(word: string): string {
  return word.replace(/[^ -~]/g, (letter) => (TWINS.includes(letter) ? TWINS[TWINS.indexOf(letter) + 1] : letter));
}

/** The sentence that ends an "unknown name" error: the near word, or else what there is. */
export function suggest(word: string, known: Iterable<string>): string {
  const words = [...known];
  const twin = words.find((other) => other !== word && inLatin(other) === inLatin(word));
  if (twin !== undefined) return `It looks like "${twin}", but a letter is of another alphabet: type it anew.`;
  const near = nearest(word, words);
  if (near !== undefined) return `Did you mean "${near}"?`;
  if (words.length === 0) return 'There are none.';
  return `Known: ${words.slice(0, 24).join(', ')}${words.length > 24 ? ', …' : '.'}`;
}
