import { locate } from '../../project/model.js';
import { isExposed } from '../change.js';
import { blocked } from '../evidence.js';
import type { Guard } from '../guard.js';

/** Guards on what is declared: whether PHP would compile the change, and whether all of the hierarchy is in sight. */

export const ignored: Guard = ({ owner, field }) => {
  const marked =
    [owner, field].find((declaration) => declaration?.facts.ignored) ?? (owner.file.facts.ignored ? owner : undefined);
  return marked && blocked('ignored', locate(marked), 'is marked @hookshift-ignore.');
};

export const outsidePaths: Guard = ({ owner }, context) =>
  context.isEditable(owner.file.path)
    ? undefined
    : blocked('outside-paths', locate(owner), `declares ${owner.name}, which would have to change too.`);

/** A class or trait that cannot be found may declare the property, or use it. */
export const missingAncestor: Guard = ({ owner }) => {
  for (const relative of owner.relatives) {
    const missing = [relative.parent, ...relative.traits].find((above) => above?.missing);
    if (missing) {
      return blocked('missing-ancestor', locate(relative), `builds on ${missing.name}, which cannot be found.`);
    }
  }
  return undefined;
};

export const duplicateClass: Guard = ({ owner }) => {
  const [twin] = [...owner.ancestors].flatMap((ancestor) => ancestor.twins);
  return twin && blocked('duplicate-class', locate(twin), `declares ${twin.name} a second time.`);
};

/** An enum can have no property, and a readonly class or property no hook, not even an abstract one. */
export const forbidsHooks: Guard = ({ owner, field, getHook, setHook }) => {
  const hooked = getHook || setHook;
  const enumeration = field ? undefined : owner.family.find(({ facts }) => facts.form === 'enum');
  if (enumeration) {
    return blocked('enum', locate(enumeration), `declares the enum ${enumeration.name}, which can have no property.`);
  }
  const isAbstract = !field && !hooked;
  const affected = hooked ? [field, ...owner.family] : isAbstract ? [owner] : [];
  const readonly = affected.find((declaration) => declaration?.facts.readonly);
  return readonly && blocked('readonly', locate(readonly), 'is readonly, and PHP allows no hook there.');
};

/** PHP cannot compose a hooked property that reaches a class through two traits, and a private field used twice is two fields. */
export const traitUsedTwice: Guard = ({ owner }) => {
  if (owner.facts.form !== 'trait') return undefined;
  const user = owner.descendants.find(
    ({ parent, traits }) => [parent, ...traits].filter((above) => above?.is(owner)).length > 1,
  );
  return user && blocked('trait-conflict', locate(user), `gets ${owner.name} in two ways.`);
};

export const nameTaken: Guard = ({ owner, name, field, declarations }) => {
  for (const relative of owner.relatives) {
    for (const wanted of new Set([name, field?.facts.name ?? name])) {
      const other = relative.fields.get(wanted);
      const isContract = other?.facts.abstract && field?.facts.visibility === 'public';
      if (other && !isContract && !declarations.includes(other)) {
        return blocked(
          'name-taken',
          locate(other.file.origin === 'builtin' ? owner : other),
          `${relative.name} declares another $${wanted}.`,
        );
      }
    }
  }
  return undefined;
};

/** A subclass outside the project may redeclare a protected field, or use it in a way that a hook or a type forbids. */
export const publishedField: Guard = ({ owner, field }, { project }) => {
  const extensible =
    project.input.published &&
    !owner.facts.final &&
    field &&
    field.facts.visibility !== 'private' &&
    field.facts.setVisibility !== 'private';
  return extensible
    ? blocked(
        'public-api',
        locate(field),
        `declares $${field.facts.name}, which a subclass outside the project may redeclare.`,
      )
    : undefined;
};

const SECRET =
  /passw(?:or)?d|passphrase|secret(?!ar)|credential|(?:private|api)_?key|token(?!i[sz]e)|(?:^|_)(?:salt|pwd)(?:_|$)/;

export function suggestsSecret(name: string): boolean {
  return SECRET.test(name.replace(/([a-z0-9])([A-Z])/g, '$1_$2').toLowerCase());
}

export const secret: Guard = (change, { unsafe }) => {
  const named = [change.name, change.field?.facts.name ?? ''].find(suggestsSecret);
  const applies = named !== undefined && !unsafe && isExposed(change);
  return applies
    ? blocked(
        'secret',
        locate(change.field ?? change.owner),
        `has $${named}, which would start to show in JSON and logs.`,
      )
    : undefined;
};

/** A file that was not parsed may use the property in any way, or extend the class. */
export const unparsedFile: Guard = ({ owner, name, field }, { project }) => {
  const names = [name, field?.facts.name];
  const classNames = owner.family.map((member) => member.name.slice(member.name.lastIndexOf('\\') + 1).toLowerCase());
  for (const word of names) {
    const mention =
      word &&
      project.catalogue.findMention(
        word,
        ({ kind, word: written }, file) =>
          kind === 'unparsed' &&
          written === word &&
          (field?.facts.visibility === 'public' ||
            file.mentions.some(([, other]) => classNames.includes(other.toLowerCase()))),
      );
    if (mention) return blocked('unparsed-file', mention.location, `names ${word} in a file that could not be parsed.`);
  }
  return undefined;
};
