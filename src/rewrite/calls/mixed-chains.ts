import { certain, type Evidence } from '../../guards/evidence.js';
import type { MethodCall, Node } from '../../php/nodes.js';
import { locate, type Call, type FunctionInfo } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { syntaxOf } from '../specialiser/syntax.js';
import type { AccessorCall } from './accessor-call.js';

/** `$query->setTable('users')->where('active')` is a builder's sentence, which reads worse in pieces. */
export function mixedChain({ call, site, targets }: AccessorCall, project: Project): Evidence | undefined {
  const before = precedingCall(call);
  const followsOther = !!before && isFluent(before, project) && !before.facts.name.startsWith('set');
  if (!site.fluent && !followsOther) return undefined;
  const nodes = syntaxOf(project, call.file.path).nodesAround(site.nameStart);
  const own = nodes.findLast(isMethodCall);
  if (!own || !(precedesOtherCall(own, nodes) || followsOtherCall(own, call, project))) return undefined;
  const message = `calls ${targets[0]?.facts.name}() in a chain with calls that are no setters.`;
  return certain('fluent-chain', locate(call), message);
}

function isMethodCall(node: Node): node is MethodCall {
  return node.kind === 'methodCall';
}

function isSetterCall({ name, args }: MethodCall): boolean {
  return name.kind === 'identifier' && args.items.length <= 1 && /^set./i.test(name.text);
}

/** The call whose result is the receiver. */
function precedingCall({ file, facts }: Call): Call | undefined {
  const receiver = file.term(facts.target);
  return receiver[0] === 'result' ? file.call(receiver[1]) : undefined;
}

/** Whether the call hands on its receiver, or a copy of it. A getter only leads to the start of the chain. */
function isFluent(call: Call, project: Project): boolean {
  const returnsOwnClass = ({ facts }: FunctionInfo): boolean =>
    !facts.accessor && !!facts.returnType?.ref.every((part) => part === 'static' || part === 'self');
  return (
    call.facts.form === 'method' &&
    project.targetsOf(call).functions.some((target) => project.returnsThis(target) || returnsOwnClass(target))
  );
}

/** The links of one chain start at the same offset. */
function precedesOtherCall(own: MethodCall, around: Node[]): boolean {
  return around.filter(isMethodCall).some((link) => link.start === own.start && !isSetterCall(link));
}

function followsOtherCall(own: MethodCall, call: Call, project: Project): boolean {
  let before = precedingCall(call);
  for (let link = own.object; before && isMethodCall(link); link = link.object) {
    if (!isSetterCall(link)) return isFluent(before, project);
    before = precedingCall(before);
  }
  return false;
}
