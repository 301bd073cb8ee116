import type { Location } from '../../base/location.js';
import { append, cached } from '../../base/maps.js';
import { partArguments, partName, type TypeRef } from '../../facts/type-ref.js';
import type { Call, ClassInfo, Method } from '../../project/model.js';
import type { Double } from '../../query/doubles/doubles.js';
import { callsOn, isLostInTest, testRunWith, trailInTest } from '../../query/doubles/trail.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { isHooked, type PropertyChange } from '../change.js';
import { certain, fatal, possible } from '../evidence.js';
import type { Guard } from '../guard.js';
import {
  answersLikeField,
  doublesOf,
  hasProperties,
  mayBeCalledOn,
  mayMeet,
  mustImplement,
} from '../method/doubles.js';
import { replacedMethodGuard } from './doubles.js';
import { givesAnswer } from './stubs.js';

/** A double that has no answer for a call gives a further double, of the method's return type. */

/** The doubles of the class and of its descendants. */
export type DoublesOf = (owner: ClassInfo, project: Project) => Double[];

export interface DoubleGenerator {
  /** The doubles that the tests ask for. */
  doubles(project: Project): Double[];
  /** Whether it doubles a class of this return type, where it could give null or a scalar. */
  doublesResult(type: TypeRef): boolean;
  /** Whether the double takes a call of the method that has been given no answer. */
  accepts(double: Double, method: Method): boolean;
  /** Whether its doubles can implement an abstract property. */
  doublesProperties?(project: Project): boolean;
  /** A guard against a property for which it cannot make a double at all. */
  guardOfMaking?(listDoubles: DoublesOf): Guard;
}

interface Generated extends Double {
  /** The method that gives it, by lower-case name, and the doubles on which it does. */
  key: string;
  parents: Double[];
  /** The calls that may give it, as far as types tell. */
  sources: Call[];
}

function isGenerated(double: Double): double is Generated {
  return 'sources' in double;
}

/** The project's classes in a method's return type that can be doubled. */
export function doubledResults({ owner, facts }: Method, { hierarchy }: Project): ClassInfo[] {
  const parts = (facts.returnType?.ref ?? []).flatMap((part) =>
    part[0] === '&' ? partArguments(part).flat() : [part],
  );
  const names = parts.map(partName);
  const named = names.filter((name) => name.startsWith('\\')).flatMap((name) => hierarchy.projectClass(name) ?? []);
  const results = names.includes('self') ? [owner, ...named] : named;
  return results.filter((result) => !result.facts.final && result.facts.form !== 'enum');
}

function replacedMethodsOf(doubled: ClassInfo): Method[] {
  const keys = new Set(
    [...doubled.ancestors].flatMap(({ inProject, methods }) => (inProject ? [...methods.keys()] : [])),
  );
  return [...keys]
    .flatMap((key) => doubled.findMethod(key) ?? [])
    .filter(({ facts }) => facts.returnType && facts.visibility !== 'private' && !facts.final && !facts.static);
}

/** The calls of the method that the double may get. A partial one gets those of its real methods too. */
function callsFitting(double: Double, method: Method, project: Project): Call[] {
  const known = project.callsTo(method).filter((call) => mayMeet(call, double, project));
  return [...known, ...project.unknownCalls(method.facts.key)].filter(({ facts }) => facts.named !== 'stub');
}

function generatedBy(generator: DoubleGenerator, project: Project): Map<ClassInfo, Generated[]> {
  const makers = new Map<ClassInfo, Method[]>();
  const sourcesByDouble = new Map<string, Call[]>();
  const makesDouble = (method: Method): boolean =>
    generator.doublesResult(method.facts.returnType?.ref ?? []) && doubledResults(method, project).length > 0;

  const generated = new Map<ClassInfo, Generated[]>();
  const seen = new Map<string, Double[]>();
  const pending = [...generator.doubles(project)];
  for (const double of pending) {
    const { class: doubled, only, scope, location } = double;
    for (const method of cached(makers, doubled, () => replacedMethodsOf(doubled).filter(makesDouble))) {
      const { key, abstract } = method.facts;
      const maker = `${doubled.key} ${key} ${only !== undefined}`;
      const isReplaced = !only || only.includes(key) || abstract;
      if (!isReplaced || !generator.accepts(double, method)) continue;
      if (!isGenerated(double) && givesAnswer(scope, key)) continue;
      const parents = cached(seen, `${location.path} ${maker}`, (): Double[] => []);
      if (parents.push(double) > 1) continue;

      const sources = cached(sourcesByDouble, maker, () => callsFitting(double, method, project));
      for (const result of sources.length > 0 ? doubledResults(method, project) : []) {
        const further: Generated = { class: result, location, scope, key, parents, sources, isGenerated: true };
        append(generated, result, further);
        pending.push(further);
      }
    }
  }
  return generated;
}

export function generatedDoubleGuards(generator: DoubleGenerator): Guard[] {
  const generated = perProject((project) => generatedBy(generator, project));
  const generatedOf = ({ family }: ClassInfo, project: Project): Generated[] =>
    family.flatMap((member) => generated(project).get(member) ?? []);

  const made: DoublesOf = (owner, project) =>
    generatedOf(owner, project).flatMap((double) => madeAs(double, project) ?? []);
  const unimplemented = abstractPropertyGuard((owner, project) =>
    generator.doublesProperties?.(project) ? [] : made(owner, project),
  );
  const called = replacedMethodGuard(
    perProject((project) => generator.doubles(project)),
    (method, project, change) => {
      const declarers = [...method.owner.ancestors].filter(({ methods }) => methods.has(method.facts.key));
      const doubles = [
        ...generatedOf(method.owner, project),
        ...declarers.flatMap((owner) => generated(project).get(owner) ?? []),
      ];
      const isAlike = (double: Generated): boolean => keepsDefault(change) && answersLikeField(double, method, project);
      return placesOfCalled(
        doubles.filter((double) => !isAlike(double)),
        method,
        project,
      );
    },
  );
  return [unimplemented, called].concat(generator.guardOfMaking?.(made) ?? []);
}

/** Whether the property is sure to start as its field does, and to stay so on a double. */
function keepsDefault(change: PropertyChange): boolean {
  const { field, type, writable, declarations } = change;
  const isNullable = !!type?.includes('null') || !!type?.includes('mixed');
  const start = field?.facts.default?.value;
  const term = start === undefined ? undefined : field?.file.term(start);
  const holdsDefault =
    term?.[0] === 'type' && (term[1][0] === 'false' || (term[1][0] === 'null' && (isNullable || !type)));
  return (term ? holdsDefault : !type) && writable !== 'public' && declarations.length === 1 && !isHooked(change);
}

const madeDoubles = perProject(() => new Map<Generated, Double | undefined>());

/**
 * The double with the calls that are seen to make it, or without any where they are not known. Nothing where no call
 * meets the doubles that could give it.
 */
function madeAs(double: Generated, project: Project): Double | undefined {
  const known = madeDoubles(project);
  return cached(known, double, () => {
    // The return types of methods may form a circle.
    known.set(double, double);
    const parents = double.parents.flatMap((parent) =>
      isGenerated(parent) ? (madeAs(parent, project) ?? []) : parent,
    );
    const mayGetSource = (parent: Double): boolean =>
      double.sources.some(({ scope }) => testRunWith(parent, project).has(scope));
    const lost = parents.find((parent) => isLostInTest(parent, project) && mayGetSource(parent));
    if (lost) return { ...double, location: lost.location };
    const callsOf = (parent: Double): Call[] =>
      callsOn(trailInTest(parent, project), double.key).filter(({ scope }) => testRunWith(parent, project).has(scope));
    const first = parents.find((parent) => callsOf(parent).length > 0);
    return first && { ...double, location: first.location, makers: [...new Set(parents.flatMap(callsOf))] };
  });
}

/** The doubles on which the test may have the method called. */
function* placesOfCalled(doubles: Generated[], method: Method, project: Project): Generator<Location> {
  for (const double of doubles) {
    const made = madeAs(double, project);
    if (!made) continue;
    // Where its parent is lost, each call that fits may give it.
    const makers = made.makers ?? double.sources.filter(({ scope }) => testRunWith(made, project).has(scope));
    if (!mayBeCalledOn({ ...made, makers }, method, project)) continue;
    // It stands for all its parents in the file.
    yield* [made, ...double.parents].map(({ location }) => location);
  }
}

/** PHP stops with a fatal error when a double is made that lacks an abstract property, whether or not it is used. */
export function abstractPropertyGuard(listDoubles: DoublesOf): Guard {
  return (change, { project }) => {
    const keys = abstractAccessors(change);
    return (keys.length > 0 ? listDoubles(change.owner, project) : [])
      .filter((double) => keys.some((key) => mustImplement(double.class, key, change.tagged)))
      .map(({ location, class: doubled }) =>
        possible(
          'mocked',
          location,
          `may lead to a test double of ${doubled.name}, which could not implement $${change.name}.`,
        ),
      );
  };
}

/** For the doubles that a test asks for by name. A partial one stubs no hook that it is not told to. */
export const unimplementedProperty: Guard = (change, { project }) => {
  const keys = abstractAccessors(change);
  return (keys.length > 0 ? doublesOf(change, project) : [])
    .filter((double) => keys.some((key) => mustImplement(double.class, key, change.tagged)))
    .filter((double) => double.only !== undefined || !hasProperties(double, project))
    .map(({ location, class: doubled }) =>
      fatal(
        certain(
          'mocked',
          location,
          `makes a test double of ${doubled.name}, which could not implement $${change.name}.`,
        ),
      ),
    );
};

function abstractAccessors({ owner, hookBodies, replaced }: PropertyChange): string[] {
  return [...hookBodies, ...replaced]
    .map(({ facts }) => facts.key)
    .filter((key) => owner.methods.get(key)?.facts.abstract);
}
