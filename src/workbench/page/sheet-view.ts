import type { Copyable, Sheet } from '../protocol.js';
import { inPageWords } from '../wording.js';
import { openCopyDialog } from './copy-dialog.js';
import { button, div, h, typeset } from './dom.js';

/** Characters of markup that are taken in before the browser gets its turn. */
const MARKUP_PER_TURN = 150_000;

export function warningList(warnings: readonly string[]): HTMLElement {
  return div('warnings', ...warnings.map((text) => h('p', { className: 'warning' }, `Warning: ${inPageWords(text)}`)));
}

function pieceElement({ html, formulas }: Sheet['pieces'][number], derivation?: string): HTMLElement {
  const piece = typeset('piece', html);
  const copyButton = (formula: Copyable): HTMLElement =>
    Object.assign(
      button('', () => openCopyDialog(formula, derivation), 'copy'),
      { ariaLabel: `Copy ${formula.name}`, title: 'Copy as LaTeX or code' },
    );
  const whole = piece.querySelector('.whole');
  if (whole) whole.append(copyButton(formulas[0]));
  // Each equation stands once for each width of the column, always in the same order.
  else
    piece.querySelectorAll('.left + div').forEach((right, k) => right.after(copyButton(formulas[k % formulas.length])));
  return piece;
}

/** A typeset report with a button beside each formula. A long one fills in over several turns. */
export function sheetView({ pieces, warnings }: Sheet, derivation?: string): HTMLElement {
  const element = div('sheet', warningList(warnings));
  let next = 0;
  const fill = (): void => {
    for (let taken = 0; next < pieces.length && taken < MARKUP_PER_TURN; taken += pieces[next++].html.length)
      element.append(pieceElement(pieces[next], derivation));
    if (next < pieces.length) setTimeout(() => element.isConnected && fill());
  };
  fill();
  return element;
}

/** Replaces what `output` holds. It keeps its height for a moment, so that the reader's place is not lost. */
export function replaceSheet(output: HTMLElement, ...content: Node[]): void {
  output.style.minHeight = `${output.offsetHeight}px`;
  output.replaceChildren(...content);
  setTimeout(() => output.style.removeProperty('min-height'), 500);
}
