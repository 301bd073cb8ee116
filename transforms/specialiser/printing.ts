import { applyEdits } from '../../src/edit/apply-edits.js';
import { replace, type Copy, type Edit, type Part } from '../../src/edit/edit.js';
import { typeText } from '../../src/edit/type-text.js';
import { lower } from '../../src/facts/type-ref.js';
import { indentAt } from '../../src/php/lines.js';
import type { Name, Node, Span } from '../../src/php/nodes.js';
import { walk } from '../../src/php/walk.js';
import type { ClassInfo } from '../../src/project/model.js';
import { copyOf, type Code, type Frame, type Step } from './frame.js';
import { resolveName } from './syntax.js';

/** Where residual code goes. Without a `home` it is printed as plain text, to be read. */
export interface Placement {
  indent: string;
  unit: string;
  home?: ClassInfo;
}

function rendered({ syntax: { source } }: Frame, copy: Copy): string {
  return copy.edits?.length || copy.reindent
    ? applyEdits(source, [replace({ start: 0, end: source.length }, copy)])
    : source.slice(copy.start, copy.end);
}

export function expressionText(frame: Frame, code: Code): string {
  return rendered(frame, copyOf(code));
}

/** Source that stays in its file is a `Copy`, so that the edits of other findings inside it still apply. */
export function carried(frame: Frame, copy: Copy, { indent, home }: Placement): Part {
  const { source, tree } = frame.syntax;
  const isMultiline = source.slice(copy.start, copy.end).includes('\n');
  const moved: Copy = {
    ...copy,
    edits: [...(copy.edits ?? []), ...(home && home !== frame.method.owner ? respelt(frame, copy, home) : [])],
    ...(isMultiline
      ? { reindent: { from: indentAt(source, copy.start), to: indent }, verbatim: tree.multilineText }
      : {}),
  };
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
      const text = typeText(
        [`\\${keyword === 'self' ? scope.facts.name : resolveName(name.text, method.owner)}`],
        home,
      );
      if (text !== name.text) edits.push({ ...replace(name, text), fallback: true });
    }
  });
  return edits;
}

/** The steps as statements, each on a line of its own. The first line is not indented. */
export function printSteps(steps: readonly Step[], placement: Placement): Part[] {
  const lineBreak = `\n${placement.indent}`;
  return steps.flatMap((step, position) => [
    ...(position > 0 ? [lineBreak] : []),
    ...(placement.home
      ? step.comments.flatMap(({ start, end }) => [carried(step.frame, { start, end }, placement), lineBreak])
      : []),
    ...printStep(step, placement),
  ]);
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
      return step.code ? ['return ', expression(step.code), ';'] : [frame.isVoid ? 'return;' : 'return null;'];
    case 'if': {
      const indent = placement.indent + placement.unit;
      const block = (body: Step[]): Part[] => [
        '{',
        ...(body.length > 0 ? [`\n${indent}`, ...printSteps(body, { ...placement, indent })] : []),
        `\n${placement.indent}}`,
      ];
      const [only] = step.else;
      const otherwise = !only
        ? []
        : only.kind === 'if' && step.else.length === 1 && only.comments.length === 0
          ? [' else', ...printStep(only, placement)]
          : [' else ', ...block(step.else)];
      return ['if (', expression(step.code), ') ', ...block(step.then), ...otherwise];
    }
  }
}

export function stepsText(steps: readonly Step[]): string {
  return (printSteps(steps, { indent: '', unit: ' ' }) as string[]).join('');
}
