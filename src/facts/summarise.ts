import { lineCounter } from '../php/lines.js';
import type { ParseError, Statement, SyntaxTree } from '../php/nodes.js';
import { parse } from '../php/parse.js';
import type { FileFacts } from './facts.js';
import { summariseData } from './summary/data-file.js';
import { closeScope, openScript } from './summary/declarations/functions.js';
import { leadOf } from './summary/declarations/modifiers.js';
import { evaluateByKind } from './summary/expressions/expressions.js';
import { mentionSigns, mentionSpokenOf, WORD } from './summary/state/mentions.js';
import { Names } from './summary/state/names.js';
import { emptyFacts, IGNORE_TAG, Recorder } from './summary/state/recorder.js';
import { walkStatements, type Visitor, type Vocabulary } from './summary/state/scope.js';
import { walkByKind } from './summary/statements.js';

const VISITOR: Visitor = { evaluate: evaluateByKind, walk: walkByKind };

/** Reduces a file's latin1 text to its facts. */
export function summarise(source: string, vocabulary: Vocabulary): FileFacts {
  const data = vocabulary.unprefixed ? undefined : summariseData(source);
  if (data) return data;
  const parsed = parse(source);
  if ('error' in parsed) return summariseUnparsed(source, parsed.error);
  try {
    return summariseTree(source, parsed.tree, vocabulary);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return summariseUnparsed(source, { line: 1, message: 'the code is too deeply nested to analyse' });
  }
}

/** A file that cannot be read as PHP may use every name in it, in any way. */
export function summariseUnparsed(source: string, error: ParseError): FileFacts {
  const lineAt = lineCounter(source);
  const lines = new Map<string, number>();
  for (const { 0: word, index } of source.matchAll(WORD)) {
    if (!lines.has(word)) lines.set(word, lineAt(index));
  }
  return Object.assign(emptyFacts(), { error, mentions: [...lines].map(([word, line]) => ['unparsed', word, line]) });
}

function summariseTree(source: string, tree: SyntaxTree, vocabulary: Vocabulary): FileFacts {
  const recorder = new Recorder(source, tree);
  recorder.unprefixed = vocabulary.unprefixed ?? false;
  const script = openScript({ recorder, visitor: VISITOR, vocabulary, names: new Names(''), templates: [] });
  walkStatements(script, tree.statements);
  closeScope(script);
  for (const comment of tree.comments) {
    mentionSpokenOf(recorder, comment);
    mentionSigns(recorder, comment);
  }
  if (recorder.mayIgnore && source.slice(0, headerEnd(recorder, tree.statements)).includes(IGNORE_TAG)) {
    recorder.facts.ignored = true;
  }
  return recorder.facts;
}

/** Comments before this offset speak of the file, not of a declaration. */
function headerEnd(recorder: Recorder, statements: Statement[]): number {
  const first = statements.find((statement) => !['html', 'declare', 'use'].includes(statement.kind));
  if (first?.kind === 'namespace') return headerEnd(recorder, first.statements);
  if (first?.kind === 'class') return leadOf(recorder, first);
  return first?.start ?? recorder.source.length;
}
