import { lower, shortName } from '../../facts/type-ref.js';
import type { ClassInfo, Method, SourceFile } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { possible, suspected, type Evidence } from '../evidence.js';

/** Overrides that stand in no file of the project that is parsed. */

export function generatedOverrides({ owner, facts }: Method, { catalogue }: Project): Evidence[] {
  if (owner.facts.final) return [];
  const mentions = catalogue.mentionsOf(
    facts.key,
    ({ kind }, file) => kind === 'declaration' || (kind === 'unparsed' && mayExtend(file, owner)),
  );
  return mentions.map(({ kind, location }) =>
    possible(
      kind === 'unparsed' ? 'unparsed-file' : 'generated-override',
      location,
      `may declare an override of ${facts.name}().`,
    ),
  );
}

/** Code that is made at run time may extend a class whose name it has. */
export function* evaluatedOverrides({ owner, facts }: Method, { observers }: Project): Generator<Evidence> {
  for (const flow of owner.facts.final ? [] : observers.all('eval', owner)) {
    yield suspected(
      'generated-override',
      flow,
      `runs text as code, which may extend ${flow.class.name} and override ${facts.name}().`,
    );
  }
}

function mayExtend(unparsed: SourceFile, owner: ClassInfo): boolean {
  const words = unparsed.mentions.map(([, word]) => lower(word));
  return words.includes(lower(shortName(owner.name))) && (words.includes('extends') || words.includes('implements'));
}

/** A plugin in a vendor folder may build on the project's classes. */
export function vendorOverrides({ owner, facts }: Method, { input: { vendor } }: Project): Evidence[] {
  const declarers = owner.facts.final ? [] : vendor.declarersOf(facts.key);
  const heirs = declarers.length > 0 ? owner.family.flatMap(({ name }) => vendor.heirsOf(name)) : [];
  return heirs
    .filter((heir) => declarers.includes(heir))
    .map((heir) => {
      const location = { path: vendor.classFile(heir)?.path ?? owner.file.path, line: 1 };
      return possible('contract', location, `declares ${heir}, which may override ${facts.name}() from a dependency.`);
    });
}
