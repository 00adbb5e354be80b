import { groupBy } from '../base/collections.js';
import { describePlace } from '../base/errors.js';
import { methodNamed } from '../kinetics/methods.js';
import { counted } from '../output/content.js';
import type { Block, Prose, Relation, Report, Section } from '../output/report.js';
import { symbol, type Expression } from '../syntax/expression.js';
import { parseExpression } from '../syntax/parse.js';
import type { Result } from '../verbs/problem.js';
import { valueExpression } from '../verbs/result-report.js';
import { VERDICTS, type ClaimResult, type ClaimEdit, type Verification } from './result.js';
import { tidy } from './written.js';

/** So many characters of the author's text are shown on each side of an edit. */
const CONTEXT = 30;
const LISTED_ENTRIES = 12;

const CHANGES: Readonly<Record<ClaimEdit['kind'], string>> = {
  ...{ sign: 'A sign', number: 'A number', factor: 'A factor', exponent: 'An exponent', symbol: 'A symbol' },
  ...{ conjugate: 'A conjugate', function: 'A function', term: 'A term', transpose: 'Rows for columns' },
};

function parsed(text: string): Expression {
  return tidy(parseExpression(text));
}

function paragraph(text: Prose, tone?: 'good' | 'bad' | 'warning'): Block {
  return { kind: 'paragraph', text, tone };
}

/** The assumptions of a claim after `lead`, as one sentence. */
function assumedBlocks(lead: string, { assumptions = [] }: ClaimResult): Block[] {
  const listed = assumptions.flatMap((text, k) => {
    const [left, sign, right] = text.split(/ (>|<|!=) /);
    return [k ? ', ' : lead, ...(sign ? [parsed(left), ` ${sign === '!=' ? '≠' : sign} `, parsed(right)] : [text])];
  });
  return listed.length > 0 ? [paragraph(listed)] : [];
}

function pointOf(parameters: Result['parameters']): Block[] {
  const rows = Object.entries(parameters).map(([name, value]) => ({
    left: symbol(name),
    right: typeof value === 'number' ? valueExpression(value, 7) : parsed(value),
  }));
  return rows.length > 0 ? [{ kind: 'conditions', rows }] : [];
}

function isMatrix({ formula }: ClaimResult): boolean {
  return formula.startsWith('[[');
}

/** The entries of `[[a, b], [c, d]]`. Plain maths as we print it has no other square brackets. */
function entriesOf(text: string): Expression[][] {
  const rows = text.slice(2, -2).split('], [');
  return rows.map((row) => [...(parsed(`row(${row})`) as Extract<Expression, { kind: 'call' }>).args]);
}

/** The claim in this wording. Of a matrix, the entries that were found wrong. */
function equationsOf(claim: ClaimResult, formula: string): Block {
  const entries = isMatrix(claim) ? entriesOf(formula) : [];
  const rows = claim.wrong
    ? claim.wrong.slice(0, LISTED_ENTRIES).map(({ row, column, quantity }) => ({
        left: parsed(quantity),
        right: entries[row - 1][column - 1],
        note: `row ${row}, column ${column}`,
      }))
    : [{ left: parsed(claim.quantity), right: parsed(formula) }];
  return { kind: 'equations', rows };
}

function editBlocks(edit: ClaimEdit): Block[] {
  const { kind, definition, was, now, text = now, offset = 0 } = edit;
  const where = [definition && `in the definition of ${definition}`, edit.line && `at ${describePlace(edit)}`];
  const flat = (part: string): string => part.replace(/\s+/g, ' ');
  const [before, after] = [flat(text.slice(0, offset)), flat(text.slice(offset + now.length))];
  const lead = before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before.trimStart();
  const tail = after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after;
  const carets = ' '.repeat(`now: ${lead}`.length) + '^'.repeat(Math.max(1, flat(now).length));
  const lines = [`was: ${lead}${flat(was)}${tail}`, `now: ${lead}${flat(now)}${tail}`.trimEnd(), carets];
  const from = `was: ${lead}`.length;
  const marks = [
    { kind: 'removed', from, to: from + flat(was).length },
    { kind: 'added', from, to: from + flat(now).length },
  ] as const;
  return [paragraph(`${[CHANGES[kind], ...where].filter(Boolean).join(' ')}:`), { kind: 'code', lines, marks }];
}

function refutationBlocks(claim: ClaimResult): Block[] {
  const { counterexample, wrong, derived, repair, repairVerdict, edits = [] } = claim;
  if (!counterexample) return [];
  const left = parsed(counterexample.quantity);
  const [first, second] = [counterexample.derived, counterexample.claimed].map((value) => valueExpression(value));
  const values: Relation[] = [
    { left, right: first, note: 'from the model' },
    { left, right: second, note: 'as claimed' },
  ];
  const isFaint = JSON.stringify(first) === JSON.stringify(second);
  const point = pointOf(counterexample.parameters);
  const total = isMatrix(claim) && entriesOf(claim.formula).flat().length;
  const shownEdits =
    edits[0]?.kind === 'transpose' ? [paragraph('The matrix is transposed.')] : edits.flatMap(editBlocks);
  return [
    paragraph(wrong ? `Wrong in ${wrong.length} of ${total} entries. Claimed:` : 'Claimed:'),
    equationsOf(claim, claim.formula),
    paragraph('Counterexample:'),
    ...point,
    { kind: 'equations', rows: values },
    ...(isFaint ? [paragraph(['The claim is off by ', parsed(counterexample.difference), '.'])] : []),
    ...(repair === undefined
      ? [paragraph('No single edit was found that makes it true.')]
      : [
          paragraph(repairVerdict === 'proved' ? 'Repair, proved:' : 'Repair, which agrees:', 'good'),
          equationsOf(claim, repair),
          ...shownEdits,
        ]),
    ...(derived === undefined
      ? []
      : [paragraph('Derived:'), { kind: 'equations', rows: [{ left, right: parsed(derived) }] } as const]),
  ];
}

function verdictText({ verdict, expect, passed, digits, points, parameters }: ClaimResult): string {
  const extent = parameters
    ? `to the ${digits === 1 ? 'digit' : `${digits} digits`} printed`
    : `to ${digits} digits at ${counted(points ?? 0, 'point')}`;
  const stated = verdict === 'agrees' ? `agrees ${extent}` : verdict;
  if (expect === undefined || (passed && verdict === 'proved')) return stated;
  return passed ? `${stated}, as expected` : `${stated}, but "${expect}" was expected`;
}

function definitionBlocks({ definitions = [] }: ClaimResult): Block[] {
  const rows = definitions.map(({ name, expression }) => ({ left: symbol(name), right: parsed(expression) }));
  return rows.length > 0 ? [paragraph('where'), { kind: 'equations', rows }] : [];
}

/** All that is known of a claim that was not simply found true. */
function detailsOf(claim: ClaimResult): Section {
  const { name, verdict, passed, method, set, note, reason } = claim;
  const settings = Object.entries(set).map(([parameter, formula]) => `${parameter} = ${formula}`);
  const context = [methodNamed(method).title, settings.join(', '), claim.line && describePlace(claim)].filter(Boolean);
  const stated = verdictText(claim).replace(/^./, (letter) => letter.toUpperCase());
  const blocks = [
    paragraph(`${stated} (${context.join('; ')}).`, passed || verdict === 'undecided' ? 'warning' : 'bad'),
    ...(note ? [paragraph(note)] : []),
    ...(reason ? [paragraph(`${reason.replace(/^./, (letter) => letter.toUpperCase())}.`)] : []),
    ...refutationBlocks(claim),
    ...definitionBlocks(claim),
    ...(claim.derived === undefined ? [] : assumedBlocks('The derived formula assumes: ', claim)),
  ];
  return { heading: name, blocks };
}

/** A table of the verdicts. Each distinct set of assumptions is numbered, and stated once below it. */
function overviewOf(claims: readonly ClaimResult[]): Block[] {
  const branches = [
    ...groupBy(
      claims.filter(({ verdict, assumptions }) => verdict === 'proved' && assumptions?.length),
      ({ assumptions, definitions }) => JSON.stringify([assumptions, definitions]),
    ).values(),
  ];
  const rows = claims.map((claim) => {
    const branch = branches.findIndex((group) => group.includes(claim));
    return [claim.name, verdictText(claim) + (branch < 0 ? '' : ` [${branch + 1}]`)];
  });
  const assumed = branches.flatMap(([claim], k) => [
    ...assumedBlocks(`[${k + 1}] assuming `, claim),
    ...definitionBlocks(claim),
  ]);
  return [{ kind: 'table', head: ['Claim', 'Verdict'], rows }, ...assumed];
}

export function verificationReport({
  title,
  symbols = {},
  claims,
}: Pick<Verification, 'title' | 'symbols' | 'claims'>): Report {
  const files = groupBy(claims, ({ file }) => file);
  const sections = [...files].flatMap(([file, own]): Section[] => [
    { heading: files.size > 1 ? file : undefined, blocks: overviewOf(own) },
    ...own.filter(({ verdict, passed, reason }) => !passed || verdict === 'refuted' || reason).map(detailsOf),
  ]);
  const counts = VERDICTS.flatMap((verdict) => {
    const { length } = claims.filter((claim) => claim.verdict === verdict);
    return length > 0 ? [`${length} ${verdict === 'agrees' && length > 1 ? 'agree' : verdict}`] : [];
  });
  const failed = claims.filter(({ passed }) => !passed).length;
  const ending = paragraph(
    `${counted(claims.length, 'claim')}: ${counts.join(', ')}. ${failed > 0 ? `${failed} did not pass.` : 'Passed.'}`,
    failed > 0 ? 'bad' : 'good',
  );
  return {
    title,
    summary: [],
    symbols: new Map(Object.entries(symbols)),
    sections: [...sections, { blocks: [ending] }],
  };
}
