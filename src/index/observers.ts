import type { Observation } from './catalogue.js';
import type { ClassInfo } from './class-info.js';
import type { ObservationKind, Value } from './facts.js';
import type { Location } from './location.js';
import { append, cached, locate, type SourceFile } from './model.js';
import { matchesMethod, matchesPattern, namePatterns } from './name-patterns.js';
import { Reach, type Services, type Sight } from './reach.js';

/** A place where code is seen to look at objects of a class. */
export interface Sighting {
  location: Location;
  /** The function or construct, such as `json_encode()`. */
  by: string;
  /** The class that it is seen to get. */
  class: ClassInfo;
  /** The class in which the code stands, where it looks at `$this`. */
  inside?: ClassInfo;
  /** The member names that it can ask for, with `*` for any text. */
  pattern: string;
  /** The methods that a partial double replaces. */
  only?: string[];
}

/** Computed member names are observed too: in calls, and in uses of a property on another object. */
export type SightingKind = ObservationKind | 'computed-call' | 'computed-use';

interface Sink extends Omit<Sighting, 'class'> {
  file: SourceFile;
  value: Value;
}

const SIGHTS: Partial<Record<SightingKind, Sight>> = { json: 'json', dump: 'everything', serialize: 'everything', unserialize: 'everything' };
const TAKE_NAMES = new Set<SightingKind>(['double', 'unserialize', 'property-check', 'reflect-property', 'reflect-properties', 'reflect-methods', 'bare-instance']);

/** Which classes are seen to reach code that looks at them as a whole. */
export class Observers {
  private readonly found = new Map<SightingKind, Map<ClassInfo, Sighting[]>>();

  constructor(private readonly services: Services) {}

  /** The first sighting of an instance of the class, or of a descendant, that passes the test. */
  find(kind: SightingKind, owner: ClassInfo, test: (sighting: Sighting) => boolean = (): boolean => true): Sighting | undefined {
    const byClass = cached(this.found, kind, () => this.search(kind));
    if (byClass.size === 0) return undefined;
    for (const member of owner.family) {
      const sighting = byClass.get(member)?.find(test);
      if (sighting) return sighting;
    }
    return undefined;
  }

  findProperty(kind: SightingKind, owner: ClassInfo, name: string): Sighting | undefined {
    return this.find(kind, owner, ({ pattern }) => matchesPattern(pattern, name));
  }

  findMethod(kind: SightingKind, owner: ClassInfo, key: string): Sighting | undefined {
    return this.find(kind, owner, ({ pattern }) => matchesMethod(pattern, key));
  }

  private search(kind: SightingKind): Map<ClassInfo, Sighting[]> {
    const searches = new Map<string, Reach<Sink>>();
    const byClass = new Map<ClassInfo, Sighting[]>();
    for (const sink of this.sinks(kind)) {
      const key = `${sink.pattern} ${sink.inside?.facts.name} ${sink.only?.join()}`;
      cached(searches, key, () => new Reach<Sink>(this.services, SIGHTS[kind] ?? 'value', TAKE_NAMES.has(kind))).from(sink.file, sink.value, sink);
      // A double of an interface is a class of its own, which the search does not list.
      const doubled = kind === 'double' ? this.services.inference.of(sink.file, sink.value).things : [];
      for (const thing of doubled) if (thing.class.facts.form === 'interface') append(byClass, thing.class, { ...sink, class: thing.class });
    }
    for (const { classes } of searches.values()) {
      for (const [owner, sink] of classes) append(byClass, owner, { ...sink, class: owner });
    }
    return byClass;
  }

  private sinks(kind: SightingKind): Sink[] {
    const { catalogue, hierarchy, inference } = this.services;
    const patterns = (file: SourceFile, name: Value | undefined): string[] => (name === undefined ? ['*'] : namePatterns(hierarchy, file, name));
    if (kind === 'computed-call') {
      return catalogue.computedCalls.flatMap((call) => patterns(call.file, call.facts.computed).map((pattern) => (
        { file: call.file, value: call.facts.target, location: locate(call), by: 'a computed method name', pattern })));
    }
    if (kind === 'computed-use') {
      return (catalogue.foreignUses.get('') ?? []).filter(({ facts }) => !facts.static).flatMap((use) => inference.uses.patternsOf(use).map((pattern) => (
        { file: use.file, value: use.facts.receiver, location: locate(use), by: 'a computed property name', pattern })));
    }
    return (catalogue.observations.get(kind) ?? []).flatMap((observation: Observation) => {
      const { file, facts: { value, by, name, only, scope } } = observation;
      const inside = file.facts.terms[value]?.[0] === 'this' && (kind === 'vars' || kind === 'foreach') ? file.functions[scope]?.owner : undefined;
      return patterns(file, name).map((pattern) => ({ file, value, location: locate(observation), by, pattern, inside, only }));
    });
  }
}
