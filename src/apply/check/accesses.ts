import type { Location } from '../../base/location.js';
import type { FieldFacts, FileHead, FunctionFacts } from '../../facts/facts.js';
import { locate, type Call, type ClassInfo, type Field, type Use } from '../../project/model.js';
import type { ProjectInput } from '../../project/project-input.js';
import { openProject } from '../../query/open-project.js';
import { Project } from '../../query/project.js';
import { isVisible } from '../../types/field-uses.js';
import { isOpen } from '../../types/type.js';

/** Compares the member accesses of a program before and after its edits. It asks for types, and never for the graph. */

/** An access that its receiver's class has no member for. */
export interface Dangling {
  kind: 'call' | 'read' | 'write';
  /** In lower case for a method. */
  name: string;
  location: Location;
  /** It is made on `$this`. */
  isOwn: boolean;
  className: string;
  /** The classes that could have the member. */
  relatives: { name: string; path: string }[];
}

export interface BrokenAccess extends Dangling {
  /** Where the original file calls a method of that name. */
  originalLines: number[];
}

/** What the edits do to members. */
interface Difference {
  /** The properties that are declared or used otherwise. */
  properties: Set<string>;
  /** The keys of the methods that are gone. */
  methods: Set<string>;
  /** The members that come, go or change, as `Cart::$items` and `Cart::getitems`, and each path with a new name in it. */
  changed: Set<string>;
  gone: Set<string>;
}

const WRITES = new Set<Use['facts']['access']>(['write', 'read-write', 'reference', 'unset']);

/** The inputs list the same files. */
export function brokenAccesses(before: ProjectInput, after: ProjectInput): BrokenAccess[] {
  const difference: Difference = { properties: new Set(), methods: new Set(), changed: new Set(), gone: new Set() };
  before.files.forEach(({ path, packed }, position) => {
    const edited = after.files[position]?.packed ?? packed;
    if (edited !== packed) compare(path, packed.head(), edited.head(), difference);
  });
  const edited = openProject(after, []);
  if (difference.methods.has('__get') || difference.methods.has('__set')) {
    const { foreignUses, publicFields } = edited.catalogue;
    for (const name of foreignUses.keys()) if (name && !publicFields.has(name)) difference.properties.add(name);
  }
  const suspects = danglingIn(edited, difference).filter((access) => isAffected(access, difference));
  if (suspects.length === 0) return [];

  // Lines shift, and a class's own code may move to the file of a subclass.
  const keyOf = ({ kind, className, name, location, isOwn }: Dangling): string =>
    `${kind} ${className} ${name} ${isOwn || location.path}`;
  const names = new Set(suspects.map(({ name }) => name));
  const original = openProject(before, []);
  const known = new Set(danglingIn(original, { properties: names, methods: names, gone: new Set() }).map(keyOf));
  return suspects
    .filter((suspect) => !known.has(keyOf(suspect)))
    .map((suspect) => {
      const calls = original.catalogue.calls(suspect.name).filter(({ file }) => file.path === suspect.location.path);
      return { ...suspect, originalLines: calls.map(({ facts }) => facts.line) };
    });
}

function compare(path: string, before: FileHead, after: FileHead, difference: Difference): void {
  const { properties, methods, changed, gone } = difference;
  const [old, now] = [membersOf(before), membersOf(after)];
  for (const member of new Set([...old.keys(), ...now.keys()])) {
    if (old.get(member) === now.get(member)) continue;
    const name = member.slice(member.lastIndexOf(':') + 1);
    if (name.startsWith('$')) properties.add(name.slice(1));
    else methods.add(name);
    changed.add(member);
    if (!now.has(member)) gone.add(member);
  }
  const used = new Set(before.uses.map(({ name }) => name));
  for (const { name } of after.uses.filter((use) => use.name && !used.has(use.name))) {
    properties.add(name);
    changed.add(`${path}::$${name}`);
  }
}

function isAffected({ kind, name, location, relatives }: Dangling, { changed }: Difference): boolean {
  const members = kind === 'call' ? [name] : [`$${name}`, '__get', '__set'];
  const places = [location.path, ...relatives.map((relative) => relative.name)];
  return places.some((place) => members.some((member) => changed.has(`${place}::${member}`)));
}

/** Each with who may use it. The identity of an anonymous class changes with its place. */
function membersOf({ classes, functions, uses }: FileHead): Map<string, string> {
  // One that hands a name on to `$this->$name` may go, since PHP does the same without it.
  const passesOn = ({ key, firstUse, endUse }: FunctionFacts): boolean =>
    /^__[gs]et$/.test(key) && uses.slice(firstUse, endUse).some(({ own, name }) => own && !name);
  return new Map(
    classes.flatMap(({ name, fields, methods }) => {
      const [owner] = name.split(':');
      const declared = methods.map((position) => functions[position] as FunctionFacts);
      return [
        ...fields.map((field) => [`${owner}::$${field.name}`, `${field.visibility} ${writability(field)}`] as const),
        ...declared.filter((method) => !passesOn(method)).map(({ key }) => [`${owner}::${key}`, ''] as const),
      ];
    }),
  );
}

function writability({ visibility, setVisibility, hooks }: FieldFacts): FieldFacts['visibility'] | undefined {
  return hooks?.virtual && hooks.set === undefined ? undefined : (setVisibility ?? visibility);
}

function danglingIn(project: Project, { properties, methods, gone }: Omit<Difference, 'changed'>): Dangling[] {
  const { catalogue, classes } = project;
  const found: Dangling[] = [];
  const examine = (access: Call | Use, kind: Dangling['kind'], reaches: Reach): void => {
    const { file, facts } = access;
    const receiver = project.typeOf(file, 'target' in facts ? facts.target : facts.receiver);
    if (isOpen(receiver)) return;
    const member = kind === 'call' ? facts.name : `$${facts.name}`;
    const hasLost = (owner: ClassInfo): boolean =>
      [...owner.relatives].some((relative) => gone.has(`${relative.name}::${member}`));
    const lacking = receiver.atoms.filter(
      ({ class: owner, exact }) =>
        !(exact ? [owner] : owner.family).some((instance) => !isKnown(instance) || reaches(instance, hasLost)),
    );
    for (const { class: owner } of lacking) {
      // Of a union or an intersection, one class with the member is enough.
      if (lacking.length < receiver.atoms.length && !hasLost(owner)) continue;
      const relatives = [...owner.relatives].map((relative) => ({ name: relative.name, path: relative.file.path }));
      const isOwn = facts.own !== undefined;
      found.push({ kind, name: facts.name, location: locate(access), isOwn, className: owner.name, relatives });
    }
  };

  for (const call of [...methods].flatMap((key) => catalogue.calls(key))) {
    if (!call.facts.named) examine(call, 'call', (instance) => !!instance.findMethod(call.facts.name));
  }
  const own = classes.flatMap(({ ownUses = [] }) => [...ownUses]);
  for (const [name, uses] of [...own, ...catalogue.foreignUses]) {
    for (const use of properties.has(name) ? uses : []) {
      if (!use.facts.static) examine(use, WRITES.has(use.facts.access) ? 'write' : 'read', reachOf(use));
    }
  }
  return found;
}

/** Whether an access works on an object of the class. */
type Reach = (instance: ClassInfo, hasLost: (owner: ClassInfo) => boolean) => boolean;

function reachOf({ facts: { name, access }, scope }: Use): Reach {
  const isWrite = WRITES.has(access);
  const allows = (field: Field): boolean => {
    const visibility = isWrite ? writability(field.facts) : field.facts.visibility;
    return !!visibility && isVisible({ ...field, facts: { ...field.facts, visibility } }, scope);
  };
  return (instance, hasLost) => {
    const declared = [...instance.ancestors].flatMap(({ fields }) => fields.get(name) ?? []);
    const visible = declared.filter((field) => isVisible(field, scope));
    if (visible.length > 0) return visible.some(allows);
    // A magic method does not stand in for a field that is gone.
    if (hasLost(instance)) return false;
    return access === 'isset' || access === 'unset' || !!instance.findMethod(access === 'write' ? '__set' : '__get');
  };
}

function isKnown(instance: ClassInfo): boolean {
  return instance.inProject && ![...instance.ancestors].some(({ missing }) => missing);
}
