import type { Cast, ClassConstantFetch, Constant, Construct, Expression } from '../../../php/nodes.js';
import { builtinConstantType } from '../../builtins/signatures.js';
import { NULL, UNKNOWN, type Value } from '../../facts.js';
import { lower, shortName } from '../../type-ref.js';
import { allVariables } from '../builtins/results.js';
import { evaluateFunctionCall, evaluateMethodCall, evaluateNew, evaluateStaticCall } from '../calls/calls.js';
import { summariseClosure } from '../declarations/functions.js';
import { receiveFrom, sendTo } from '../state/channels.js';
import { observe } from '../state/observations.js';
import { evaluate, READ, thisValue, type Context, type Scope } from '../state/scope.js';
import { concatenatedParts } from '../state/shapes.js';
import { evaluateArray } from './arrays.js';
import { evaluateAssignment } from './assignments.js';
import { evaluateClass } from './class-names.js';
import { evaluateClone } from './cloning.js';
import {
  evaluateBinary,
  evaluateInstanceOf,
  evaluateMatch,
  evaluateNumber,
  evaluateTernary,
  evaluateUnary,
  evaluateUpdate,
} from './operators.js';
import {
  evaluateDynamicVariable,
  evaluateOffset,
  evaluateProperty,
  evaluateStaticProperty,
  evaluateVariable,
} from './places.js';
import { evaluateString, evaluateTemplate, inspect, stringValue } from './strings.js';

const LONGEST_FILE_NAME = 100;

type Evaluator<Kind> = (scope: Scope, node: Expression & { kind: Kind }, context: Context) => Value;

/** A table and not a switch, which V8 would compile anew each time that it meets a kind for the first time. */
const EVALUATORS = new Map<string, unknown>(
  Object.entries({
    variable: evaluateVariable,
    string: (scope, node) => evaluateString(scope, node, false),
    methodCall: evaluateMethodCall,
    property: evaluateProperty,
    call: evaluateFunctionCall,
    staticCall: evaluateStaticCall,
    new: evaluateNew,
    array: evaluateArray,
    assign: evaluateAssignment,
    binary: evaluateBinary,
    offset: evaluateOffset,
    number: evaluateNumber,
    constant: evaluateConstant,
    classConstant: evaluateClassConstant,
    staticProperty: evaluateStaticProperty,
    dynamicVariable: evaluateDynamicVariable,
    parens: (scope, node, context) =>
      evaluate(scope, node.inner, context.position ? { ...context, position: undefined } : context),
    template: evaluateTemplate,
    closure: (scope, node) => summariseClosure(scope, node),
    arrowFunction: (scope, node) => summariseClosure(scope, node),
    ternary: evaluateTernary,
    match: evaluateMatch,
    cast: evaluateCast,
    construct: evaluateConstruct,
    instanceof: evaluateInstanceOf,
    unary: evaluateUnary,
    update: evaluateUpdate,
  } satisfies { [Kind in Expression['kind']]: Evaluator<Kind> }),
);

export function evaluateByKind(scope: Scope, node: Expression, context: Context): Value {
  return (EVALUATORS.get(node.kind) as Evaluator<string>)(scope, node, context);
}

function evaluateClassConstant(scope: Scope, node: ClassConstantFetch): Value {
  const className = evaluateClass(scope, node.class);
  if (node.name.kind !== 'identifier') return scope.recorder.add(['derived', evaluate(scope, node.name)]);
  const { text } = node.name;
  if (!/^class$/i.test(text)) {
    return scope.recorder.intern(`constant ${className} ${text}`, ['constant', className, text]);
  }
  const term = scope.recorder.term(className);
  if (term[0] === 'className') scope.recorder.mention('string', term[1], node.start);
  return className;
}

function evaluateConstant(scope: Scope, { name }: Constant): Value {
  const { recorder } = scope;
  const text = name.text.startsWith('\\') ? name.text.slice(1) : name.text;
  switch (lower(text)) {
    case 'null':
      return NULL;
    case 'true':
    case 'false':
      return recorder.type(lower(text));
    case '__line__':
      return recorder.type('int');
    case '__class__':
      return scope.class ? recorder.className(scope.class.facts.name) : recorder.type('string');
    // A method that forwards `__FUNCTION__` names just itself.
    case '__function__':
      return stringValue(recorder, scope.function.name);
    case '__method__':
    case '__dir__':
    case '__file__':
    case '__namespace__':
    case '__trait__':
      return recorder.type('string');
    default: {
      const type = builtinConstantType(text);
      return type === undefined ? receiveFrom(scope, `const ${shortName(text)}`) : recorder.type(type);
    }
  }
}

function evaluateCast(scope: Scope, { type, operand, start }: Cast): Value {
  const { recorder } = scope;
  const value = evaluate(scope, operand);
  switch (type) {
    case 'array':
      observe(scope, 'cast', value, 'an array cast', start);
      return recorder.add(['fields', value]);
    case 'object': {
      const receiver = recorder.add(['new', recorder.className('stdClass')]);
      recorder.facts.uses.push({
        name: '',
        computed: UNKNOWN,
        receiver,
        access: 'write',
        value: recorder.element(value),
        scope: scope.index,
        line: recorder.lineAt(start),
        start,
      });
      return recorder.union(recorder.add(['is', value, ['object']]), receiver);
    }
    case 'unset':
    case 'void':
      return NULL;
    default:
      return recorder.type(type);
  }
}

function evaluateConstruct(scope: Scope, { keyword, operands, start }: Construct, context: Context): Value {
  if (keyword === 'clone') return evaluateClone(scope, operands);
  const { recorder, variables } = scope;
  const quiet = keyword === 'isset' || keyword === 'empty';
  let operandContext = READ;
  if (quiet) operandContext = { access: 'isset' };
  else if (keyword === 'yield' && scope.function.byReference) operandContext = { access: 'reference' };
  const values = operands.map((operand) => evaluate(scope, operand, operandContext));
  const last = values.at(-1) ?? NULL;
  if (!quiet && keyword !== 'throw') recorder.effects.push('write');
  if (keyword === 'include' || keyword === 'eval') {
    scope.function.includes = true;
    scope.function.escapesAt ??= start;
  }
  switch (keyword) {
    case 'isset':
    case 'empty':
      return recorder.type('bool');
    case 'print':
      inspect(scope, values, start);
      return recorder.type('int');
    case 'throw':
    case 'exit':
      if (keyword === 'throw') sendTo(scope, 'thrown', last);
      variables.state.unreachable = true;
      return context.position ? NULL : recorder.cell();
    case 'yield':
    case 'yield from':
      scope.yielded ??= [];
      scope.yielded.push(keyword === 'yield' ? last : recorder.element(last));
      if (values.length > 1) sendTo(scope, 'generator', values[0] ?? UNKNOWN);
      return receiveFrom(scope, 'generator');
    case 'eval':
      observe(scope, 'unread', sharedWith(scope), 'eval', start);
      variables.widenAll(() => UNKNOWN);
      return UNKNOWN;
    case 'include':
      return evaluateInclude(scope, operands[0], start);
  }
}

/** An included file shares the variables and `$this`, and may return a value. */
function evaluateInclude(scope: Scope, path: Expression | undefined, start: number): Value {
  const { recorder, variables } = scope;
  const shared = sharedWith(scope);
  for (const name of variables.names()) recorder.facts.globals.push(['exposed', name, variables.get(name)]);
  variables.widenAll((name) => recorder.intern(`included ${name}`, ['global', 'top-level', name]));
  sendTo(scope, 'bound', thisValue(scope));
  const end = path && concatenatedParts(path).at(-1);
  const ending = end?.kind === 'string' ? /[^/\\]*$/.exec(end.value.slice(-LONGEST_FILE_NAME))?.[0] : undefined;
  const isSpelt = end?.kind === 'string' && (/[/\\]/.test(end.value) || end === path);
  observe(scope, 'include', shared, (isSpelt && ending) || '', start);
  return receiveFrom(scope, `included ${ending ?? ''}`);
}

/** What code that runs in the function's scope can see. */
function sharedWith(scope: Scope): Value {
  const self = scope.class && !scope.function.static ? [thisValue(scope)] : [];
  return scope.recorder.unionOf([NULL, ...self, ...allVariables(scope)]);
}
