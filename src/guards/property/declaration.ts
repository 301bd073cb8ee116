import { lower, shortName } from '../../facts/type-ref.js';
import { locate, type ClassInfo, type SourceFile } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { snakeCase } from '../accessor-names.js';
import { isExposed, isHooked, type PropertyChange } from '../change.js';
import { certain, fatal, possible } from '../evidence.js';
import type { Guard } from '../guard.js';

/** Guards on what is declared: whether PHP would compile the change, and whether all of the hierarchy is known. */

export const ignored: Guard = function* ({ owner, field }) {
  const declaration = [owner, field].find((candidate) => candidate?.facts.ignored);
  if (declaration ?? owner.file.facts.ignored) {
    yield certain('ignored', locate(declaration ?? owner), 'is marked @hookshift-ignore.');
  }
};

export const outsidePaths: Guard = function* ({ owner }, context) {
  if (context.isEditable(owner.file.path)) return;
  yield certain('outside-paths', locate(owner), `declares ${owner.name}, which would have to change too.`);
};

/** A class or trait that cannot be found may declare the property, or use it. */
export const missingAncestor: Guard = function* ({ owner, name }) {
  for (const relative of owner.relatives) {
    const missing = [relative.parent, ...relative.traits].find((above) => above?.missing);
    if (missing) {
      yield possible(
        'missing-ancestor',
        locate(relative),
        `builds on ${missing.name}, which cannot be found and may use $${name}.`,
      );
    }
  }
};

export const duplicateClass: Guard = ({ owner }) =>
  [...owner.ancestors]
    .flatMap((ancestor) => ancestor.twins)
    .map((twin) => fatal(certain('duplicate-class', locate(twin), `declares ${twin.name} a second time.`)));

export const inEnum: Guard = ({ owner, field }) =>
  owner.family
    .filter(({ facts }) => !field && facts.form === 'enum')
    .map((found) => certain('enum', locate(found), `declares the enum ${found.name}, which can have no property.`));

/** A readonly class or property can have no hook, not even an abstract one. */
export const readonlyHook: Guard = function* (change) {
  const { owner, field } = change;
  if (field && !isHooked(change)) return;
  for (const affected of isHooked(change) ? [field, ...owner.family] : [owner]) {
    if (affected?.facts.readonly) {
      yield certain('readonly', locate(affected), 'is readonly, and PHP allows no hook there.');
    }
  }
};

/** PHP cannot compose a hooked property that comes through two traits, and a private field used twice is two fields. */
export const traitUsedTwice: Guard = ({ owner }) => {
  const waysTo = ({ parent, traits }: ClassInfo): number =>
    [parent, ...traits].filter((above) => above?.is(owner)).length;
  const users = owner.facts.form === 'trait' ? owner.descendants.filter((descendant) => waysTo(descendant) > 1) : [];
  return users.map((user) => certain('trait-conflict', locate(user), `gets ${owner.name} in two ways.`));
};

export const nameTaken: Guard = function* ({ owner, name, field, declarations }) {
  const names = new Set([name, field?.facts.name ?? name]);
  for (const relative of owner.relatives) {
    for (const either of names) {
      const other = relative.fields.get(either);
      const isContract = other?.facts.abstract && field?.facts.visibility === 'public';
      if (!other || isContract || declarations.includes(other)) continue;
      const location = locate(other.file.origin === 'builtin' ? owner : other);
      yield certain('name-taken', location, `${relative.name} declares another $${either}.`);
    }
  }
};

/** A subclass outside the project may redeclare a protected field, or use it in a way that a hook or a type forbids. */
export const publishedField: Guard = function* ({ owner, field }, { project }) {
  if (!project.isPublished(owner) || owner.facts.final || !field) return;
  const { name, visibility, setVisibility } = field.facts;
  if (visibility === 'private' || setVisibility === 'private') return;
  yield fatal(
    possible('public-api', locate(field), `declares $${name}, which a subclass outside the project may redeclare.`),
  );
};

/** A subclass with a private property of the same name no longer compiles. */
export const unseenSubclass: Guard = function* (change, { project }) {
  const { owner, field, name } = change;
  if (!isExposed(change)) return;
  const message = `declares ${owner.name}, whose subclasses outside the project may have a $${name} of their own.`;
  const isOpen = project.isPublished(owner) && !owner.facts.final && owner.facts.form !== 'enum';
  if (isOpen) yield possible('unseen-subclass', locate(field ?? owner), message);
  const { hierarchy, input } = project;
  for (const heir of owner.facts.final ? [] : owner.family.flatMap((member) => input.vendor.heirsOf(member.name))) {
    const own = hierarchy.resolve(heir).fields.get(name);
    if (own && !own.owner.inProject) yield certain('name-taken', locate(own), `${heir} declares another $${name}.`);
  }
};

const SECRET = /passw(?:or)?d|passphrase|secret(?!ar)|credential|(?:private|api)_?key|token(?!i[sz]e)/;
const SECRET_WORD = /(?:^|_)(?:salt|pwd)(?:_|$)/;

/** A measure of a secret, a question about it or the name of something near it gives nothing away. */
const ABOUT_A_SECRET = new RegExp(
  '^(?:is|has|num|max|min|total)_|(?:^|_)(?:count|length|len|size|limit|ttl|lifetime|expiry|expires|at|' +
    'type|class|index|position|required|enabled|storage|provider|manager|generator|parser|parsers|stream|field)$',
);

function suggestsSecret(name: string): boolean {
  const words = snakeCase(name);
  return (SECRET.test(words) || SECRET_WORD.test(words)) && !ABOUT_A_SECRET.test(words);
}

/** JSON shows nothing of an object that has no public property, and its own secrets are judged in its class. */
function showsNoValue({ type }: PropertyChange, { hierarchy }: Project): boolean {
  const isOpaque = (member: ClassInfo): boolean =>
    !member.isA('JsonSerializable') &&
    [...member.ancestors].every(({ fields }) =>
      [...fields.values()].every(({ facts }) => facts.visibility !== 'public' || !suggestsSecret(facts.name)),
    );
  const isHarmless = (part: string): boolean =>
    part === 'null' || !!hierarchy.projectClass(part)?.family.every(isOpaque);
  return !!type?.every(isHarmless);
}

export const secret: Guard = function* (change, { project }) {
  const { owner, field } = change;
  const name = [change.name, field?.facts.name ?? ''].find(suggestsSecret);
  if (name === undefined || !isExposed(change) || showsNoValue(change, project)) return;
  yield possible('secret', locate(field ?? owner), `has $${name}, which may start to show in JSON and logs.`);
};

/** A file that was not parsed may use the property in any way, or extend the class. */
export const unparsedFile: Guard = ({ owner, name, field }, { project }) => {
  const maySee = (file: SourceFile): boolean => {
    if (field?.facts.visibility === 'public') return true;
    const classNames = owner.family.map((member) => lower(shortName(member.name)));
    return file.mentions.some(([, word]) => classNames.includes(lower(word)));
  };
  return [...new Set([name, field?.facts.name ?? name])].flatMap((either) =>
    project.catalogue
      .mentionsOf(either, ({ kind, word }, file) => kind === 'unparsed' && word === either && maySee(file))
      .map(({ location }) =>
        possible('unparsed-file', location, `may use $${either} in a file that could not be parsed.`),
      ),
  );
};
