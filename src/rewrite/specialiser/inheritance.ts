import { cached } from '../../base/maps.js';
import { lower } from '../../facts/type-ref.js';
import type { ClassInfo } from '../../project/model.js';
import type { Question, Trace } from './frame.js';

/** A subclass that changes nothing of what a magic method looks at leaves the same code as its parent. */

/** What a class has from its own body, its traits and its interfaces. */
interface Additions {
  /** The names of members of every kind, in lower case. */
  members: Set<string>;
  /** One of these declarations is missing, and so may have any member. */
  isOpen: boolean;
}

const known = new WeakMap<ClassInfo, Additions>();

function memberNames({ methods, fields, facts }: ClassInfo): string[] {
  const constants = (facts.constants ?? []).map(([name]) => name);
  const aliases = (facts.adapted ?? []).flatMap(([, alias]) => alias ?? []);
  return [...methods.keys(), ...fields.keys(), ...constants, ...aliases].map(lower);
}

function additionsOf(owner: ClassInfo): Additions {
  return cached(known, owner, () => {
    const mixedIn = [...owner.traits, ...owner.interfaces].flatMap(({ ancestors }) => [...ancestors]);
    const sources = [owner, ...mixedIn];
    return { members: new Set(sources.flatMap(memberNames)), isOpen: sources.some(({ missing }) => missing) };
  });
}

/** Whether the class of the question answers every lookup as its parent did. */
export function answersAsParent({ instance, tables }: Question, { lookups }: Trace): boolean {
  const { members, isOpen } = additionsOf(instance);
  if (isOpen || lookups.identity || lookups.classes.has(instance)) return false;
  for (const name of lookups.members) if (members.has(name)) return false;
  for (const field of lookups.tables) if (!tables.isInherited(field, instance)) return false;
  return true;
}
