import { lower, shortName } from '../../facts/type-ref.js';
import { locate, type ClassInfo, type SourceFile } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { snakeCase } from '../accessor-names.js';
import { isExposed, isHooked, type PropertyChange } from '../change.js';
import { certain, possible } from '../evidence.js';
import type { Guard } from '../guard.js';

/** Guards on what is declared: whether PHP would compile the change, and whether all of the hierarchy is known. */

export const ignored: Guard = ({ owner, field }) => {
  const declaration = [owner, field].find((candidate) => candidate?.facts.ignored);
  if (!declaration && !owner.file.facts.ignored) return undefined;
  return certain('ignored', locate(declaration ?? owner), 'is marked @hookshift-ignore.');
};

export const outsidePaths: Guard = ({ owner }, context) => {
  if (context.isEditable(owner.file.path)) return undefined;
  return certain('outside-paths', locate(owner), `declares ${owner.name}, which would have to change too.`);
};

/** A class or trait that cannot be found may declare the property, or use it. */
export const missingAncestor: Guard = ({ owner }, { project }) => {
  for (const relative of owner.relatives) {
    const missing = [relative.parent, ...relative.traits].find((above) => above?.missing);
    if (missing && !project.isWithdrawn(locate(relative))) {
      return possible('missing-ancestor', locate(relative), `builds on ${missing.name}, which cannot be found.`);
    }
  }
  return undefined;
};

export const duplicateClass: Guard = ({ owner }) => {
  const [twin] = [...owner.ancestors].flatMap((ancestor) => ancestor.twins);
  return twin && certain('duplicate-class', locate(twin), `declares ${twin.name} a second time.`);
};

export const inEnum: Guard = ({ owner, field }) => {
  const found = field ? undefined : owner.family.find(({ facts }) => facts.form === 'enum');
  return found && certain('enum', locate(found), `declares the enum ${found.name}, which can have no property.`);
};

/** A readonly class or property can have no hook, not even an abstract one. */
export const readonlyHook: Guard = (change) => {
  const { owner, field } = change;
  if (field && !isHooked(change)) return undefined;
  const affected = isHooked(change) ? [field, ...owner.family] : [owner];
  const readonly = affected.find((declaration) => declaration?.facts.readonly);
  return readonly && certain('readonly', locate(readonly), 'is readonly, and PHP allows no hook there.');
};

/** PHP cannot compose a hooked property that comes through two traits, and a private field used twice is two fields. */
export const traitUsedTwice: Guard = ({ owner }) => {
  if (owner.facts.form !== 'trait') return undefined;
  const waysTo = ({ parent, traits }: ClassInfo): number =>
    [parent, ...traits].filter((above) => above?.is(owner)).length;
  const user = owner.descendants.find((descendant) => waysTo(descendant) > 1);
  return user && certain('trait-conflict', locate(user), `gets ${owner.name} in two ways.`);
};

export const nameTaken: Guard = ({ owner, name, field, declarations }) => {
  const names = new Set([name, field?.facts.name ?? name]);
  for (const relative of owner.relatives) {
    for (const either of names) {
      const other = relative.fields.get(either);
      const isContract = other?.facts.abstract && field?.facts.visibility === 'public';
      if (!other || isContract || declarations.includes(other)) continue;
      const location = locate(other.file.origin === 'builtin' ? owner : other);
      return certain('name-taken', location, `${relative.name} declares another $${either}.`);
    }
  }
  return undefined;
};

/** A subclass outside the project may redeclare a protected field, or use it in a way that a hook or a type forbids. */
export const publishedField: Guard = ({ owner, field }, { project }) => {
  if (!project.isPublished(owner) || owner.facts.final || !field) return undefined;
  const { name, visibility, setVisibility } = field.facts;
  if (visibility === 'private' || setVisibility === 'private') return undefined;
  return possible(
    'public-api',
    locate(field),
    `declares $${name}, which a subclass outside the project may redeclare.`,
  );
};

const SECRET = /passw(?:or)?d|passphrase|secret(?!ar)|credential|(?:private|api)_?key|token(?!i[sz]e)/;
const SECRET_WORD = /(?:^|_)(?:salt|pwd)(?:_|$)/;

/** A measure of a secret, a question about it or the name of something near it gives nothing away. */
const ABOUT_A_SECRET = new RegExp(
  '^(?:is|has|num|max|min|total)_|(?:^|_)(?:count|length|len|size|limit|ttl|lifetime|expiry|expires|at|' +
    'type|class|index|position|required|enabled|storage|provider|manager|generator|parser|parsers|stream|field)$',
);

export function suggestsSecret(name: string): boolean {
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

export const secret: Guard = (change, { project, unsafe }) => {
  const { owner, field } = change;
  const name = [change.name, field?.facts.name ?? ''].find(suggestsSecret);
  if (name === undefined || unsafe || !isExposed(change)) return undefined;
  if (showsNoValue(change, project) || project.isWithdrawn(locate(field ?? owner))) return undefined;
  return possible('secret', locate(field ?? owner), `has $${name}, which would start to show in JSON and logs.`);
};

/** A file that was not parsed may use the property in any way, or extend the class. */
export const unparsedFile: Guard = ({ owner, name, field }, { project }) => {
  const maySee = (file: SourceFile): boolean => {
    if (field?.facts.visibility === 'public') return true;
    const classNames = owner.family.map((member) => lower(shortName(member.name)));
    return file.mentions.some(([, word]) => classNames.includes(lower(word)));
  };
  for (const either of [name, field?.facts.name ?? name]) {
    const mention = project.catalogue.findMention(
      either,
      ({ kind, word }, file) => kind === 'unparsed' && word === either && maySee(file),
    );
    if (mention) {
      return possible('unparsed-file', mention.location, `names ${either} in a file that could not be parsed.`);
    }
  }
  return undefined;
};
