import type { Location } from '../base/location.js';
import { append, cached } from '../base/maps.js';
import { lower, partName } from '../facts/type-ref.js';
import { blocked } from '../guards/evidence.js';
import type { Guard } from '../guards/guard.js';
import { locate, type Call, type ClassInfo, type Method } from '../project/model.js';
import type { Project } from '../query/project.js';
import { argumentsOf, perProject, reaching } from './marks.js';
import { callsNamed, classCalled, projectClassesIn, quotes } from './usage.js';

/** Test doubles that the index does not see as such: those whose class is not simply the first argument of the call that makes them. */

interface Double {
  location: Location;
  /** The lower-case names of the methods that a partial double replaces. */
  only?: string[];
}

type Doubles = Map<ClassInfo, Double[]>;

const MOCKERY = ['mock', 'spy', 'namedmock', 'instancemock', 'partialmock', 'mock()', 'spy()', 'namedmock()'];
const INTERSECTIONS = ['createmockforintersectionofinterfaces', 'createstubforintersectionofinterfaces'];
const CODECEPTION = ['make', 'makeempty', 'makeemptyexcept', 'construct', 'constructempty', 'constructemptyexcept'];
const STUBBING = ['shouldreceive', 'shouldnotreceive', 'allows', 'expects'];
/** How many lines a call that makes a double or stubs a method is taken to span. */
const CALL_LINES = 6;

function textOf({ file, facts }: Call, project: Project): string {
  return (
    project.input
      .source(file.path)
      .split('\n', facts.line - 1 + CALL_LINES)
      .slice(facts.line - 1)
      .join('\n')
      .split(';')[0] ?? ''
  );
}

/** `'Foo, Bar'`, `'Foo[getX]'`, `Foo::class . '[getX]'`, `'alias:Foo'` and `'overload:' . Foo::class`. */
function addSpelledOut(call: Call, doubles: Doubles, project: Project): void {
  const text = textOf(call, project);
  const head = text.slice(text.search(/(?:mock|spy)\s*\(/i)).split(/\)|function|fn\b/)[0] ?? '';
  if (!/['"]/.test(head)) return;
  const partial = /['"][\w\\]*\[([\w, ]+)\]['"]/.exec(head)?.[1];
  const quoted = [...head.matchAll(/[A-Za-z_][\w\\]*/g)].flatMap(
    ([name]) => project.hierarchy.projectClass(name.replaceAll('\\\\', '\\')) ?? [],
  );
  const constants = projectClassesIn(call.file, project).filter(({ name }) =>
    head.includes(`${name.split('\\').pop()}::class`),
  );
  for (const owner of [...quoted, ...constants]) {
    append(doubles, owner, { location: locate(call), only: partial?.split(/[, ]+/).map(lower) });
  }
}

function addNamedBy(calls: Call[], positions: number[], doubles: Doubles, project: Project): void {
  for (const [file, value, location] of calls.flatMap((call) => argumentsOf(call, ...positions))) {
    const type = project.typeOf(file, value);
    for (const atom of [...type.atoms, ...(type.element?.atoms ?? [])]) {
      if (atom.form === 'name') append(doubles, atom.class, { location });
    }
  }
}

/** phpspec hands a spec's methods a double for each typed parameter. */
function addCollaborators(doubles: Doubles, project: Project): void {
  for (const spec of project.hierarchy.resolve('PhpSpec\\ObjectBehavior').descendants) {
    for (const method of spec.methods.values()) {
      for (const part of method.facts.parameters.flatMap(({ type }) => type?.ref ?? [])) {
        const owner = project.hierarchy.projectClass(partName(part));
        if (owner) append(doubles, owner, { location: locate(method) });
      }
    }
  }
}

function isCodeception(call: Call): boolean {
  return (
    /^Codeception\\(?:Util\\)?Stub$/.test(classCalled(call)) ||
    (call.facts.own !== undefined && !!call.scope.owner?.isA('Codeception\\Test\\Unit'))
  );
}

/** `Mail::shouldReceive()` swaps the object behind a Laravel facade for a double. */
function addFacadeRoots(doubles: Doubles, project: Project): void {
  for (const call of callsNamed(project, 'shouldreceive', 'expects', 'spy', 'partialmock').filter(
    ({ facts }) => facts.form === 'static',
  )) {
    const accessor = project.hierarchy.projectClass(classCalled(call))?.findMethod('getfacadeaccessor');
    if (!accessor) continue;
    const roots = reaching(project, [[accessor.file, accessor.facts.returns, locate(call)]], 'value', true);
    for (const [owner, location] of roots) append(doubles, owner, { location });
  }
}

const doubled = perProject((project): Doubles => {
  const doubles: Doubles = new Map();
  const mockery = callsNamed(project, ...MOCKERY);
  for (const call of mockery) addSpelledOut(call, doubles, project);
  addNamedBy(mockery, [1, 2, 3], doubles, project);
  addNamedBy(
    [...callsNamed(project, ...INTERSECTIONS), ...callsNamed(project, ...CODECEPTION).filter(isCodeception)],
    [0],
    doubles,
    project,
  );
  addCollaborators(doubles, project);
  addFacadeRoots(doubles, project);
  return doubles;
});

/** The methods that Mockery is told of in a list, as keys, or in a chain such as `'getUser->getName'`, whatever the double's class. */
const stubbed = perProject((project) => {
  const names = new Map<string, Location>();
  for (const call of callsNamed(project, ...STUBBING).filter(({ file, facts }) =>
    facts.args.some((value) => file.kindOf(value) !== 'result'),
  )) {
    const list =
      /(?:shouldReceive|shouldNotReceive|allows|expects)\s*\(\s*(?:\[|array\()?\s*(['"][^()]*)/i.exec(
        textOf(call, project),
      )?.[1] ?? '';
    for (const [, name = ''] of list.matchAll(/['">](\w+)(?=['"-])/g)) cached(names, lower(name), () => locate(call));
  }
  return names;
});

/**
 * PHPUnit answers a method that was not stubbed with a further double of its return type. This finds a
 * call of the getter on the result of such a method.
 */
function findGeneratedDouble(getter: Method, project: Project): Location | undefined {
  for (const { file, facts } of project.callsTo(getter)) {
    const receiver = file.term(facts.target);
    const source = receiver[0] === 'result' ? file.call(receiver[1]) : undefined;
    if (source?.facts.form !== 'method' || source.facts.own !== undefined) continue;
    for (const {
      owner,
      facts: { name, returnType, final },
    } of project.targetsOf(source).functions) {
      const isGenerated =
        owner && !final && returnType?.ref.length === 1 && partName(returnType.ref[0] ?? '').startsWith('\\');
      if (!isGenerated) continue;
      const double = project.observers.find(
        'double',
        owner,
        ({ only, location }) => !only && leavesUnstubbed(location.path, name, file.path, project),
      );
      if (double) return double.location;
    }
  }
  return undefined;
}

const filesByPath = perProject(({ hierarchy }) => new Map(hierarchy.files.map((file) => [file.path, file])));

/** Whether a PHPUnit test does not stub the method, and names a class of the file that calls it. */
function leavesUnstubbed(testPath: string, method: string, callerPath: string, project: Project): boolean {
  const test = filesByPath(project).get(testPath);
  if (
    !test?.calls.some(({ facts }) => /^(?:create|get)(?:mock|stub)/.test(facts.name)) ||
    quotes(test, method, project)
  ) {
    return false;
  }
  return testPath === callerPath || projectClassesIn(test, project).some(({ file }) => file.path === callerPath);
}

/** A double answers calls and leaves properties uninitialised, so the calls must stay calls. */
export const hiddenDouble: Guard = ({ owner, hookBodies, replaced }, { project }) => {
  const doubles = doubled(project);
  for (const { facts, owner: declarer } of [...hookBodies, ...replaced]) {
    const { key } = facts;
    const method = declarer?.methods.get(key);
    if (!method || facts.visibility === 'private' || facts.final) continue;
    const relatives =
      doubles.size > 0
        ? [...owner.family, ...[...owner.ancestors].filter((ancestor) => ancestor.methods.has(key))]
        : [];
    const double = relatives
      .flatMap((relative) => doubles.get(relative) ?? [])
      .find(({ only }) => !only || only.includes(key));
    const location =
      double?.location ??
      (method.owner.facts.final ? undefined : (stubbed(project).get(key) ?? findGeneratedDouble(method, project)));
    if (location) return blocked('mocked', location, `makes a test double that may replace ${facts.name}().`);
  }
  return undefined;
};
