import { words } from '../../base/word-tables.js';
import type { TemplateCall } from '../../facts/text/references.js';
import { lower } from '../../facts/type-ref.js';
import { conventionalMethod } from '../../guards/accessor-names.js';
import type { PropertyChange } from '../../guards/change.js';
import { declarersOf, templateCallGuard } from '../../guards/patterns/template-calls.js';
import type { ClassInfo, Method } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { namesClass } from '../../query/libraries.js';
import type { Project } from '../../query/project.js';
import { mayBeReceiver, mayBeRecord } from '../../query/templates/template-values.js';
import { hasConstant, PREFIXES, whyPassedOver } from './guards.js';
import { TWIG_ENDING } from './reader.js';
import { maySandboxRefuse } from './sandbox.js';

/** `a.b` finds `getB()` on a class that has no such property, so the other classes need not convert. */

/** Twig's lexer takes these for operators after a dot in some of its versions. */
const OPERATORS = words('and or xor not in is matches starts ends has');
const XML_LOADERS = ['simplexml_load_string()', 'simplexml_load_file()', 'simplexml_import_dom()'];

export const twigCall = templateCallGuard(TWIG_ENDING, (call, method, change, project) => {
  const { name } = change;
  if (OPERATORS.has(name)) return `and ${name} is an operator`;
  if (maySandboxRefuse(change, project)) return 'and a sandbox may refuse the property';
  const passedOver = whyPassedOver(method, { ...call, name, called: false }, change, project);
  if (passedOver) return passedOver;
  const rival = findRivalClass(call, change, project);
  if (rival) return `and .${name} may find something else on a ${rival.name}`;
  return mayBeArray(call, name, project) ? 'on what may be an array' : undefined;
});

function findRivalClass(call: TemplateCall, change: PropertyChange, project: Project): ClassInfo | undefined {
  const { name } = change;
  const keys = (spelling: string): string[] => PREFIXES.map((prefix) => lower(prefix + spelling));
  const answering = keys(call.name).flatMap((key) => declarersOf(key, project));
  // The change's own classes get the property, which comes first.
  const getsProperty = (owner: ClassInfo): boolean => owner.is(change.owner) && !owner.isA('ArrayAccess');
  const changed = answering.find(
    (owner) => !getsProperty(owner) && !readsAlike(owner, call.name, name) && mayOccur(owner, project),
  );
  if (changed) return changed;
  // Without strict variables, a call that an object cannot answer gives null.
  const { methods, publicFields } = project.catalogue;
  const members = [...keys(name).flatMap((key) => methods.get(key) ?? []), ...(publicFields.get(name) ?? [])];
  const owners = [...members, ...(methods.get('__get') ?? [])].flatMap(({ owner }) => owner.family);
  return owners.find(
    (owner) =>
      owner.facts.form === 'class' &&
      !owner.facts.abstract &&
      !conventionalMethod(owner, PREFIXES, call.name) &&
      mayBeReceiver(call, owner, project),
  );
}

/** Whether the attribute gives what the call does, on an object of the class as it is today. */
function readsAlike(owner: ClassInfo, called: string, attribute: string): boolean {
  const method = conventionalMethod(owner, PREFIXES, called);
  if (!method) return true;
  if (owner.isA('ArrayAccess') || owner.isA('SimpleXMLElement') || owner.findMethod('__isset')) return false;
  if (hasConstant(owner, attribute) || [...owner.ancestors].some(({ missing }) => missing)) return false;
  const namesakes = PREFIXES.flatMap((prefix) => conventionalMethod(owner, [prefix], attribute) ?? []);
  return namesakes.length === 1 && namesakes[0] === method && showsSameField(owner, attribute, method);
}

function showsSameField(owner: ClassInfo, name: string, getter: Method): boolean {
  const isPublic = owner.findField(name)?.facts.visibility === 'public';
  return !isPublic || getter.facts.accessor?.body?.plain === name || owner.isA('Reflector');
}

/** Every name is an attribute of an XML element, which only some projects have. */
function mayOccur(owner: ClassInfo, project: Project): boolean {
  if (owner.inProject || !owner.isA('SimpleXMLElement')) return true;
  return namesClass(project, 'SimpleXMLElement') || callsNamed(project, ...XML_LOADERS).length > 0;
}

/** An array has no methods, but it may have a key of either name. */
function mayBeArray(call: TemplateCall, name: string, project: Project): boolean {
  const keys = call.called ? [name] : [name, call.name];
  return keys.some((key) => {
    const hashKey = new RegExp(String.raw`[{,]\s*['"]?${key}['"]?\s*:`);
    return hashKey.test(call.file.text) || mayBeRecord({ file: call.file, name: call.chain }, key, project);
  });
}
