import { phpExpressionReader } from '../../facts/text/php-expressions.js';
import { CHAIN } from '../../facts/text/php-values.js';
import type { References, TextFile } from '../../facts/text/references.js';
import { blanking } from '../../facts/text/scanning.js';
import type { Call } from '../../project/model.js';
import { callsNamed, receiverCall } from '../../query/calls.js';
import type { Project } from '../../query/project.js';
import { renderCallsNamed, startsWithText } from '../../query/templates/views.js';
import { bladeCallsIn } from './blade-calls.js';

const readExpressions = phpExpressionReader({
  codeIn: blanking([
    { opener: /\{\{--/, closer: '--}}' },
    // PHP's own tags run in any part of the file, and so do directives in an escaped echo.
    { opener: /(?<!@)@verbatim/, closer: '@endverbatim', mayRun: (content) => content.includes('<?') },
    { opener: /@\{\{(?!--)/, closer: '}}', mayRun: (content) => /@|<\?|\{\{/.test(content) },
    { opener: /(?<!@)@php\b(?! ?\()/, closer: '@endphp', mayRun: () => true },
  ]),
  encoders: /(?:@json|@js|\bJs::from|\bJs::encode) ?\(|->to(?:Pretty)?Json\b/,
  callsIn: bladeCallsIn,
  bindings: [/\s:([\w-]{1,50})=["']/g],
  loops: [new RegExp(String.raw`@each ?\([^,]{1,100},\s{0,9}(?<source>${CHAIN})\s{0,9},\s{0,9}['"](?<name>\w+)`, 'g')],
});

const ECHOED_VARIABLE = /\{(?:\{|!!)\s{0,9}\$(\w{1,50})\s{0,9}(?:\}|!!)\}/g;

export function readBlade(file: TextFile, references: References): void {
  readExpressions(file, references);
  for (const { 1: name = '', index: offset } of file.text.matchAll(ECHOED_VARIABLE)) {
    references.printed.push({ file, offset, name });
  }
}

/** `view('story')->with('story', $story)`. */
function continuesView(call: Call): boolean {
  const source = receiverCall(call);
  if (!source) return false;
  const { name } = source.facts;
  return /(?:^|\\)(?:view|make|markdown)$/.test(name) || (name === 'with' && continuesView(source));
}

export function viewCalls(project: Project): Call[] {
  return [
    ...renderCallsNamed(project, 'view', 'view()', 'share'),
    ...callsNamed(project, 'make').filter((call) => call.facts.args.length > 1 && startsWithText(call)),
    ...callsNamed(project, 'with').filter(continuesView),
  ];
}
