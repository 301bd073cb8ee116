import type { Location } from '../../base/location.js';
import { append, cached } from '../../base/maps.js';
import type { Certainty } from '../../base/trace.js';
import { lineCounter } from '../../php/lines.js';
import type { Span } from '../../php/nodes.js';
import { lower } from '../type-ref.js';

/** A template or configuration file. */
export interface TextFile {
  path: string;
  /** latin1. */
  text: string;
}

export interface Reference {
  file: TextFile;
  offset: number;
  /** As written. */
  name: string;
  /** The later places of references that differ from this one in nothing else. */
  repeats?: Pick<Reference, 'file' | 'offset'>[];
}

/** `story.year` or `$story->year`. */
export interface MemberReference extends Reference {
  /** The name to its left, or nothing where that is no name. */
  receiver: string;
  called: boolean;
  /** The template asks whether it exists, so a member that is missing today is no error. */
  quiet: boolean;
  /** It asks only that, and does not take the value. */
  probed?: boolean;
  /** It is listed among the calls too. */
  isCallSite?: boolean;
}

/** A call without arguments, in a place where the name of a property could stand for it. */
export interface TemplateCall extends MemberReference {
  /** The name, with its parentheses. */
  span: Span;
  /** All that stands to its left, such as `page.story`. */
  chain: string;
  /** Whether the engine goes on to the getter where an object has no such property. */
  fallsBack: boolean;
  /** The function to which its result is an argument. */
  callee?: string;
}

/** A value that a template gives to a name: in a loop, an assignment, a macro's call or an include. */
export interface Binding {
  file: TextFile;
  /** The chains that the value is made from. Few are ever asked for. */
  sources: () => string[];
}

/** A class that a configuration file describes. A name that ends in a backslash stands for a namespace. */
export interface Mapping extends Reference {
  /** What the file makes of the class, in the words of the framework that read it. */
  kind: string;
  /** The members that it names, by their role. Those under `*` may have any role. */
  members: Readonly<Record<string, readonly string[]>>;
  /** It is a guess where the file does not parse. */
  certainty: Certainty;
}

export function membersIn({ members }: Mapping, role: string): readonly string[] {
  return [...(members[role] ?? []), ...(members['*'] ?? [])];
}

const CLASS_NAME = /^\\?[A-Z][\w\\]*$/;

/** Comparable form of a member's name: `first_name`, `firstName` and `FirstName` are one. */
export function stemOf(name: string): string {
  return lower(name).replaceAll('_', '');
}

/** What templates and configuration files say of the project's classes and members. */
export class References {
  /** The first place that names a method outright, by lower-case name. */
  readonly methods = new Map<string, Reference>();
  /** The calls that may be rewritten, by lower-case name. The framework that records one must guard it. */
  readonly calls = new Map<string, TemplateCall[]>();
  /** Reads such as `a.b` that try a property and then methods, by lower-case name. */
  readonly attributes = new Map<string, MemberReference[]>();
  /** Reads that reach only a property, by name. */
  readonly properties = new Map<string, MemberReference[]>();
  /** The steps of property paths, which a framework turns into accessor calls, by stem. */
  readonly paths = new Map<string, Reference[]>();
  /** The properties that a container assigns, by name. */
  readonly assigned = new Map<string, Reference>();
  /** Values that are written as JSON, each named by a chain such as `story` or `page.stories`. */
  readonly encoded: Reference[] = [];
  /** Variables that are printed whole, which a framework's collection does as JSON. */
  readonly printed: Reference[] = [];
  /** Values whose member is chosen at run time. */
  readonly computed: Reference[] = [];
  /** By the name that they bind. `name()` stands for the arguments of a macro, and `name(0)` for the first. */
  readonly bindings = new Map<string, Binding[]>();
  readonly mappings: Mapping[] = [];
  /** The settings that are switched on, of those that a framework looks for. */
  readonly switches = new Set<string>();
  private readonly listed = new Set<string>();
  private readonly firsts = new Map<string, Reference>();

  addMethod(file: TextFile, offset: number, name: string): void {
    const key = lower(name);
    keepFirst(this.methods, key, { file, offset, name });
  }

  addCall(call: TemplateCall): void {
    append(this.calls, lower(call.name), call);
  }

  /** The first framework that describes a class at some place wins, unless it only guesses. */
  addMapping(mapping: Mapping): void {
    const { file, offset, name, certainty } = mapping;
    if (!CLASS_NAME.test(name) || (certainty === 'certain' && !this.isNew(`mapping ${file.path} ${offset}`))) return;
    this.mappings.push({ ...mapping, name: name.replace(/^\\/, '') });
  }

  bind(file: TextFile, name: string, sources: Binding['sources']): void {
    append(this.bindings, name, { file, sources });
  }

  addAssigned(file: TextFile, offset: number, name: string): void {
    keepFirst(this.assigned, name, { file, offset, name });
  }

  addPath(file: TextFile, offset: number, path: string): void {
    for (const name of path.split(/\W+/)) {
      const step = { file, offset, name };
      if (name && keepFirst(this.firsts, `path ${name}`, step)) append(this.paths, stemOf(name), step);
    }
  }

  /** Of references that differ only in their place, the first is enough. */
  addMember(table: 'attributes' | 'properties', reference: MemberReference): void {
    const { name, receiver, called, quiet, probed, isCallSite } = reference;
    if (keepFirst(this.firsts, `${table} ${receiver} ${name} ${called} ${quiet} ${probed} ${isCallSite}`, reference)) {
      append(this[table], table === 'attributes' ? lower(name) : name, reference);
    }
  }

  private isNew(identity: string): boolean {
    if (this.listed.has(identity)) return false;
    this.listed.add(identity);
    return true;
  }
}

/** Lists the reference, or else adds its place to the one that has its key. Returns whether it is the first. */
export function keepFirst<Kind extends Reference>(table: Map<string, Kind>, key: string, reference: Kind): boolean {
  const first = table.get(key);
  if (first) (first.repeats ??= []).push({ file: reference.file, offset: reference.offset });
  else table.set(key, reference);
  return !first;
}

const counters = new WeakMap<TextFile, (offset: number) => number>();

export function locateText({ file, offset }: Pick<Reference, 'file' | 'offset'>): Location {
  return { path: file.path, line: cached(counters, file, () => lineCounter(file.text))(offset) };
}
