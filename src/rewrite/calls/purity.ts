import { hasWorkBesideLoops } from '../../facts/summary/declarations/accessor-shape.js';
import { shortName } from '../../facts/type-ref.js';
import { certain, type Evidence } from '../../guards/evidence.js';
import {
  callsIn,
  isWrite,
  usesIn,
  type Call,
  type ClassInfo,
  type FunctionInfo,
  type Use,
} from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isOpen } from '../../types/type.js';
import { methodNode } from '../specialiser/syntax.js';

/** PHP's own functions whose result depends on their arguments alone. */
const PURE_FUNCTION = new RegExp(
  `^(?:${[
    'is_(?:array|bool|callable|countable|float|int|integer|iterable|null|numeric|object|resource|scalar|string)',
    'is_(?:a|nan|finite|infinite)',
    '(?:int|float|str|bool)val|gettype|get_class|get_debug_type|count|sizeof|in_array',
    'abs|ceil|floor|round|min|max|intdiv|fmod|pow|sqrt|pi|hypot|log|log10|exp|a?(?:sin|cos|tan)|atan2|deg2rad|rad2deg',
    'array_(?:keys|values|merge|slice|sum|product|unique|flip|reverse|filter|map|reduce|find|any|all)',
    'array_(?:column|search|key_exists|key_first|key_last|is_list)',
    'array_(?:combine|diff|diff_key|intersect|intersect_key|replace|fill_keys)',
    'str(?:len|tolower|toupper|r?i?pos|i?str|rchr|tr|rev|n?(?:case)?cmp)',
    'str_(?:contains|starts_with|ends_with|i?replace|repeat|pad|split)|substr(?:_count|_replace)?',
    'mb_(?:strlen|substr|strtolower|strtoupper|strpos|convert_case)',
    '[lr]?trim|[lu]cfirst|ucwords|v?sprintf|number_format',
    'implode|join|explode|basename|dirname|pathinfo|parse_url',
    'preg_(?:match|replace|split|quote)|ctype_\\w+|htmlspecialchars|(?:raw)?url(?:en|de)code|base64_(?:en|de)code',
    'bin2hex|dechex|hexdec|chr|ord|nl2br|md5|sha1|crc32',
  ].join('|')})$`,
);

const PURE_METHOD =
  /^(?:format|getTimestamp|getOffset|getName|getMessage|getCode|count|isEmpty|getPathname|getFilename)$/;

/** How a getter is judged. */
interface Standard {
  /** It shares its name with a plain getter or a field, so it may also just throw, loop, or use helpers and magic properties. */
  isTolerant?: boolean;
  /** The methods on the way to it. */
  visiting?: FunctionInfo[];
}

/**
 * A getter with logic becomes a hook only when reading it is as cheap and harmless as reading a property, or is
 * lazy initialisation.
 */
export function findWork(getter: FunctionInfo, project: Project, standard: Standard = {}): Evidence | undefined {
  const body = getter.facts.accessor?.body;
  if (!body || body.plain !== undefined || body.lazy !== undefined) return undefined;
  if (standard.visiting?.includes(getter)) return undefined;
  if (body.work && !(standard.isTolerant && hasOnlyLoops(getter, project))) {
    return workAt(getter, body.work.line, body.work.what);
  }
  const isPlaceholder = !body.fallsThrough || (body.isEmpty && !getter.facts.returnType);
  if (!body.returnsValue && !(standard.isTolerant && isPlaceholder)) {
    return workAt(getter, getter.facts.line, 'returns nothing');
  }
  return findEffect(getter, project, standard);
}

function workAt({ file, facts }: FunctionInfo, line: number, what: string): Evidence {
  return certain('does-work', { path: file.path, line }, `${what}, so ${facts.name}() is more than a read.`);
}

/** A use or a call in the method that is more than a read. */
function findEffect(method: FunctionInfo, project: Project, standard: Standard): Evidence | undefined {
  for (const use of usesIn(method)) {
    const { line, name } = use.facts;
    if (isWrite(use)) return workAt(method, line, 'changes a property');
    if (project.fieldsOf(use) ?? (standard.isTolerant && isTagged(use, project))) continue;
    return workAt(method, line, `reads ${name ? `->${name}` : 'a computed property'}, which is no known field`);
  }
  const inner = { ...standard, visiting: [...(standard.visiting ?? []), method] };
  const call = callsIn(method).find((candidate) => !isCheapCall(candidate, project, inner));
  if (!call) return undefined;
  const what = call.facts.name ? `calls ${calleeName(call, project)}()` : 'makes a computed call';
  return workAt(method, call.facts.line, what);
}

function calleeName(call: Call, project: Project): string {
  return shortName(project.targetsOf(call).functions[0]?.facts.name ?? call.facts.name);
}

const DEEPEST_GETTER = 4;

export function isCheapCall(call: Call, project: Project, standard: Standard = {}): boolean {
  const { visiting = [] } = standard;
  // Outside a `throw`, `new` has already counted as work.
  if (call.facts.form === 'new') return visiting.length > 0;
  const { functions, unknown, missing } = project.targetsOf(call);
  if (unknown || missing || functions.length === 0 || call.facts.named) return false;
  if (call.facts.form === 'function') {
    return functions.every(({ file, facts }) => file.origin === 'builtin' && PURE_FUNCTION.test(facts.name));
  }
  // The body of a closure that stands in the getter is judged with the getter's.
  if (call.facts.form === 'invoke') return visiting.length > 0 && call.file.kindOf(call.facts.target) === 'closure';
  return visiting.length <= DEEPEST_GETTER && functions.every((target) => isCheapMethod(target, project, standard));
}

function isCheapMethod(method: FunctionInfo, project: Project, standard: Standard): boolean {
  const { file, facts, owner } = method;
  if (file.origin !== 'project') {
    return file.origin === 'builtin' && PURE_METHOD.test(facts.name) && !owner?.name.startsWith('Psr\\');
  }
  const isGetter = !!facts.accessor && facts.parameters.length === 0 && !facts.static;
  if (isGetter) return !findWork(method, project, standard);
  return !!standard.isTolerant && onlyReads(method, project, standard);
}

function onlyReads(helper: FunctionInfo, project: Project, standard: Standard): boolean {
  const { hasStaticVariables, includes, parameters } = helper.facts;
  if (hasStaticVariables ?? includes) return false;
  if (parameters.some(({ byReference }) => byReference)) return false;
  return !findEffect(helper, project, standard) && hasOnlyLoops(helper, project);
}

/** Whether the method has a body in which no construct but a loop is more than a cheap read. */
function hasOnlyLoops(method: FunctionInfo, project: Project): boolean {
  const body = method.owner && methodNode(project, { ...method, owner: method.owner })?.body;
  return !!body && !hasWorkBesideLoops(body);
}

/** Whether the receiver is another object, whose classes all offer the name in a `@property` tag. */
function isTagged({ file, facts: { receiver, name, own } }: Use, project: Project): boolean {
  if (own) return false;
  const type = project.typeOf(file, receiver);
  const offers = ({ facts }: ClassInfo): boolean => !!facts.tagged?.some(([member]) => member === name);
  return !isOpen(type) && type.atoms.length > 0 && type.atoms.every((atom) => [...atom.class.ancestors].some(offers));
}

/** Whether a function of PHP is pure, and takes neither a callback nor a reference. */
export function isSelfContained(name: string): boolean {
  return PURE_FUNCTION.test(name) && !/^(?:array_(?:filter|map|reduce|find|any|all)$|preg_|str_i?replace)/.test(name);
}
