import { applyEdits } from '../../edit/apply-edits.js';
import { replace, type Copy, type Edit, type Part } from '../../edit/edit.js';
import { typeText } from '../../edit/type-text.js';
import { lower } from '../../facts/type-ref.js';
import { indentAt } from '../../php/lines.js';
import type { Name, Node, Span } from '../../php/nodes.js';
import { walk } from '../../php/walk.js';
import type { ClassInfo } from '../../project/model.js';
import { copyOf, type Code, type Frame, type Step } from './frame.js';
import { resolveName } from './syntax.js';

/** Where residual code goes. Without a `home` it is printed as plain text, to be read. */
export interface Placement {
  indent: string;
  unit: string;
  home?: ClassInfo;
}

const LONGEST_BLANK_LINE = 80;

function rendered({ syntax: { source } }: Frame, copy: Copy): string {
  return spliced(source, copy) ?? applyEdits(source, [replace({ start: 0, end: source.length }, copy)]);
}

/** The text where the edits only put words in the place of others, from left to right, as nearly all of them do. */
function spliced(source: string, { start, end, edits = [], reindent }: Copy): string | undefined {
  if (reindent) return undefined;
  let text = '';
  let position = start;
  for (const edit of edits) {
    const [words] = edit.parts;
    const isPlain = typeof words === 'string' && edit.parts.length === 1 && !words.includes('\n') && !edit.tidy;
    if (!isPlain || edit.start < position || edit.start === edit.end || edit.end > end) return undefined;
    text += source.slice(position, edit.start) + words;
    position = edit.end;
  }
  return text + source.slice(position, end);
}

export function expressionText(frame: Frame, code: Code): string {
  return rendered(frame, copyOf(code));
}

/** Source that stays in its file is a `Copy`, so that the edits of other findings inside it still apply. */
export function carried(frame: Frame, copy: Copy, { indent, home }: Placement): Part {
  const { source, tree } = frame.syntax;
  const isMultiline = source.slice(copy.start, copy.end).includes('\n');
  const respellings = home && home !== frame.method.owner ? respelt(frame, copy, home) : [];
  const moved: Copy = { ...copy, edits: [...(copy.edits ?? []), ...respellings] };
  if (isMultiline) {
    moved.reindent = { from: indentAt(source, copy.start), to: indent };
    moved.verbatim = tree.multilineText;
  }
  return home?.file === frame.method.file ? moved : rendered(frame, moved);
}

function classNamesIn(node: Node): Name[] {
  if (node.kind === 'try') return node.catches.flatMap(({ types }) => types);
  return 'class' in node && node.class.kind === 'name' ? [node.class] : [];
}

/** Spells class names so that they mean the same in another class and file. */
function respelt({ syntax, method, scope }: Frame, span: Span, home: ClassInfo): Edit[] {
  const edits: Edit[] = [];
  const root = syntax.nodesAround(span.start).find(({ start, end }) => start === span.start && end === span.end);
  walk(root ?? [], (node) => {
    for (const name of classNamesIn(node)) {
      const keyword = lower(name.text);
      if (keyword === 'static' || keyword === 'parent' || (keyword === 'self' && scope === home)) continue;
      const fullName = keyword === 'self' ? scope.facts.name : resolveName(name.text, method.owner);
      const text = typeText([`\\${fullName}`], home);
      if (text !== name.text) edits.push({ ...replace(name, text), fallback: true });
    }
  });
  return edits;
}

/** The steps as statements, each on a line of its own. The first line is not indented. */
export function printSteps(steps: readonly Step[], placement: Placement): Part[] {
  const lineBreak = `\n${placement.indent}`;
  const parts: Part[] = [];
  for (const [position, step] of steps.entries()) {
    const comments = placement.home ? step.comments : [];
    if (position > 0) parts.push(placement.home && opensParagraph(step) ? `\n${lineBreak}` : lineBreak);
    for (const { start, end } of comments) parts.push(carried(step.frame, { start, end }, placement), lineBreak);
    parts.push(...printStep(step, placement));
  }
  return parts;
}

/** Whether a blank line stands above the statement, or above its comments. */
function opensParagraph(step: Step): boolean {
  const own = step.kind === 'copy' ? step.copy : 'code' in step && step.code?.node;
  const { source } = step.frame.syntax;
  const lineStart = own ? source.lastIndexOf('\n', Math.min(own.start, step.comments[0]?.start ?? own.start)) : 0;
  return /\n[ \t\r]*$/.test(source.slice(Math.max(0, lineStart - LONGEST_BLANK_LINE), lineStart));
}

function printStep(step: Step, placement: Placement): Part[] {
  const { frame } = step;
  const expression = (code: Code): Part => carried(frame, copyOf(code), placement);
  switch (step.kind) {
    case 'binding':
      return [step.text];
    case 'copy':
      return [carried(frame, step.copy, placement)];
    case 'expression':
      return [expression(step.code), ';'];
    case 'return':
      if (step.code) return ['return ', expression(step.code), ';'];
      return [frame.isVoid ? 'return;' : 'return null;'];
    case 'if':
      return [
        'if (',
        expression(step.code),
        ') ',
        ...printBlock(step.then, placement),
        ...printElse(step.else, placement),
      ];
  }
}

function printBlock(steps: Step[], placement: Placement): Part[] {
  const indent = placement.indent + placement.unit;
  const body = steps.length > 0 ? [`\n${indent}`, ...printSteps(steps, { ...placement, indent })] : [];
  return ['{', ...body, `\n${placement.indent}}`];
}

function printElse(steps: Step[], placement: Placement): Part[] {
  const [first] = steps;
  if (!first) return [];
  const isElseIf = first.kind === 'if' && steps.length === 1 && first.comments.length === 0;
  return isElseIf ? [' else', ...printStep(first, placement)] : [' else ', ...printBlock(steps, placement)];
}

/** Without a home nothing is carried as a `Copy`, so every part is text. */
export function stepsText(steps: readonly Step[]): string {
  const parts = printSteps(steps, { indent: '', unit: ' ' });
  return parts.filter((part) => typeof part === 'string').join('');
}
