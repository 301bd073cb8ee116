import { phpExpressionReader } from '../../facts/text/php-expressions.js';
import { withoutComments } from '../../facts/text/scanning.js';
import type { Call } from '../../project/model.js';
import { callsNamed, receiverCall } from '../../query/calls.js';
import type { Project } from '../../query/project.js';
import { renderCallsNamed, startsWithText } from '../../query/views.js';

export const readBlade = phpExpressionReader({
  withoutComments: (text) => withoutComments(text, '{{--', '--}}'),
  encoders: /(?:@json|@js|\bJs::from) ?\(/,
});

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
