import { isEvidentHeading } from '../../../php/headings.js';
import { isBlank, startsLine } from '../../../php/lines.js';
import type { Declared, Parameter, Span } from '../../../php/nodes.js';
import type { Annotated, FieldFacts, Setting, Visibility } from '../../facts.js';
import { recordOptionsIn } from '../state/literals.js';
import { isCoverageOfMethod, mentionAccessorsIn, mentionSpokenOf } from '../state/mentions.js';
import { isPlainName, providerIn } from '../state/providers.js';
import { IGNORE_TAG, type Recorder } from '../state/recorder.js';
import { evaluate, type Scope } from '../state/scope.js';
import type { Docs } from './docs.js';
import { attributeSettings } from './settings.js';

/** What stands in front of a declaration: modifiers, attributes and comments. */

export function hasModifier({ modifiers }: Declared, text: string): boolean {
  for (const modifier of modifiers) if (modifier.text === text) return true;
  return false;
}

export function visibilityOf(node: Declared): Visibility {
  if (hasModifier(node, 'private')) return 'private';
  return hasModifier(node, 'protected') ? 'protected' : 'public';
}

export function setVisibilityOf(node: Declared): FieldFacts['setVisibility'] {
  if (hasModifier(node, 'protected(set)')) return 'protected';
  return hasModifier(node, 'private(set)') ? 'private' : undefined;
}

/** Fills in the node's attributes and docblock tags, and whether a comment asks to ignore it. */
export function recordAnnotations(scope: Scope, facts: Annotated, node: Declared, docs: Docs): void {
  const { recorder } = scope;
  const annotations =
    node.attributes.length > 0 ? [...docs.annotations, ...attributeNames(scope, node)] : docs.annotations;
  if (annotations.length > 0) {
    const settings = [...docs.settings, ...settingsOf(scope, node)];
    facts.annotations = annotations;
    facts.settings = settings.length > 0 ? settings : undefined;
  }
  if (!recorder.mayIgnore) return;
  const lead = recorder.text({ start: leadOf(recorder, node), end: node.modifiers[0]?.start ?? node.start });
  if (lead.includes(IGNORE_TAG)) facts.ignored = true;
}

function settingsOf(scope: Scope, node: Declared): Setting[] {
  return node.attributes
    .flatMap((group) => group.attributes)
    .flatMap(({ name, args }) => attributeSettings(scope, scope.names.class(name.text), args?.items ?? []));
}

/** The arguments of these are text for people. */
const PROSE_ATTRIBUTE = /(?:^|\\)(?:Deprecated|TestDox|Group|Ticket)$/i;

function attributeNames(scope: Scope, node: Declared): string[] {
  return node.attributes
    .flatMap((group) => group.attributes)
    .map((attribute) => {
      const { name, args } = attribute;
      const provider = providerIn(scope, attribute);
      if (provider !== undefined && isPlainName(provider)) {
        scope.recorder.mention('provider', provider, name.start);
        return scope.names.class(name.text);
      }
      if (args && isCoverageOfMethod(name.text)) {
        mentionSpokenOf(scope.recorder, args);
        return scope.names.class(name.text);
      }
      const isProse = PROSE_ATTRIBUTE.test(name.text);
      const annotation = scope.names.class(name.text);
      recordOptionsIn(scope, args?.items ?? []);
      for (const [position, argument] of isProse ? [] : (args?.items ?? []).entries()) {
        if (scope.vocabulary.readArgument(scope, annotation, argument.name ?? String(position), argument.value)) {
          continue;
        }
        evaluate(scope, argument.value);
        mentionAccessorsIn(scope.recorder, scope.recorder.text(argument.value), argument.value.start);
      }
      return annotation;
    });
}

/** The start of the docblock, and of the comments on the lines directly above. */
export function leadOf(recorder: Recorder, node: Span & { doc?: Span }): number {
  const { source } = recorder;
  let start = Math.min(node.start, node.doc?.start ?? node.start);
  for (let comment = recorder.commentBefore(start); comment; comment = recorder.commentBefore(start)) {
    const gap = source.slice(comment.end, start);
    const isDirectlyAbove = isBlank(gap) && gap.split('\n').length <= 2 && startsLine(source, comment.start);
    if (!isDirectlyAbove || isEvidentHeading(recorder.text(comment))) break;
    start = comment.start;
  }
  return start;
}

/** The end of the node, or of a comment that follows on the same line and closes it. */
export function trailOf(recorder: Recorder, { end }: Span): number {
  const match = /^[ \t]*(?=\/\/|#(?!\[))/.exec(recorder.source.slice(end, end + 80));
  const start = end + (match?.[0].length ?? 0);
  return (match && recorder.commentsIn(start, start + 1)[0]?.end) ?? end;
}

/** The full names of a parameter's attributes. */
export function parameterAttributes(scope: Scope, node: Parameter): string[] | undefined {
  if (node.attributes.length === 0) return undefined;
  const attributes = node.attributes.flatMap((group) => group.attributes);
  for (const { args } of attributes) recordOptionsIn(scope, args?.items ?? []);
  return attributes.map(({ name }) => scope.names.class(name.text));
}
