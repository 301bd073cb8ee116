import { UNKNOWN, type Value } from '../../facts/facts.js';
import { addCall } from '../../facts/summary/calls/recorded-call.js';
import { mentionAccessorsIn } from '../../facts/summary/state/mentions.js';
import { thisValue, type ArgumentReader, type Scope } from '../../facts/summary/state/scope.js';
import { blank } from '../../facts/text/file-roles.js';
import { hasAccessorPrefix, lower } from '../../facts/type-ref.js';

/** In a Symfony expression `a.b` reads the property, so a getter call there is a call site like one in PHP. */

/** The attributes, their options that hold an expression, and its name for an object of the annotated class. */
const EXPRESSIONS: [annotation: RegExp, options: RegExp, subject: string][] = [
  [/^Symfony\\Component\\Validator\\Constraints\\(?:Expression|When)$/, /^(?:0|expression)$/, 'this'],
  [/^JMS\\Serializer\\Annotation\\(?:VirtualProperty|Exclude|Expose)$/, /^(?:exp|if)$/, 'object'],
];

const STRINGS = /'[^']*'|"[^"]*"/g;
const STEP = /(\??)\.(\w+)(\(\))?/g;

/** Records the getter calls of a chain that starts at the offset, and returns the text of the rest. */
function recordChain(scope: Scope, chain: string, subject: string, offset: number): string {
  let receiver: Value = thisValue(scope);
  let rest = '';
  for (const { 0: step, 1: nullsafe, 2: name = '', 3: parentheses, index } of chain.matchAll(STEP)) {
    const end = offset + index + step.length;
    if (!parentheses || !hasAccessorPrefix(name) || /^set/i.test(name)) {
      receiver = UNKNOWN;
      rest += step;
      continue;
    }
    const { call, index: position } = addCall(scope, { form: 'method', name: lower(name), target: receiver }, offset);
    const open = end - parentheses.length;
    // An expression throws on a property of null as it does on a call.
    call.site = {
      start: offset,
      nameStart: open - name.length,
      open,
      end,
      access: 'read',
      checked: true,
      nullsafe: !!nullsafe || undefined,
    };
    receiver = scope.recorder.add(['result', position]);
  }
  return subject + rest;
}

export const readExpression: ArgumentReader = (scope, annotation, option, value) => {
  const [, , subject] = EXPRESSIONS.find(([names, options]) => names.test(annotation) && options.test(option)) ?? [];
  const text = scope.recorder.text(value).slice(1, -1);
  // `??` reads a property quietly.
  if (!subject || !scope.class || value.kind !== 'string' || text !== value.value || text.includes('??')) return false;
  const chains = new RegExp(String.raw`(?<![\w.])${subject}(?:\??\.\w+(?:\(\))?)+`, 'g');
  const rest = text
    .replace(STRINGS, blank)
    .replace(chains, (chain, index: number) => recordChain(scope, chain, subject, value.start + 1 + index));
  mentionAccessorsIn(scope.recorder, [rest, ...(text.match(STRINGS) ?? [])].join(' '), value.start);
  return true;
};
