import { locate } from '../project/model.js';
import { isExposed, losesStoredData, type PropertyChange } from './change.js';
import type { GuardContext } from './guard.js';
import type { Note } from './notes.js';
import { suggestsSecret } from './property/declaration.js';
import { bypassingWrites } from './property/hooks.js';

/** The differences that a change which passed its guards still makes. */
export function notesOn(change: PropertyChange, { project }: GuardContext): Note[] {
  const { name, owner, field, setHook, writable, type } = change;
  const notes: Note[] = [];
  if (isExposed(change)) notes.push({ kind: 'now-public', message: `$${name} is now visible from outside.` });
  if (isExposed(change) && suggestsSecret(name)) notes.push({ kind: 'unsafe', message: `$${name} may hold a secret.` });
  if (isExposed(change) && project.observers.hasCutSearch) {
    notes.push({ kind: 'bounded-search', message: `The search for code that sees $${name} stopped at its bound.` });
  }
  if (losesStoredData(change)) {
    notes.push({ kind: 'stored-data', message: `Old serialised data no longer fills $${name}.` });
  }
  if (type && (setHook || writable === 'public')) {
    notes.push({ kind: 'error-kind', message: `A value of the wrong type for $${name} is rejected in other words.` });
  }
  if (project.isPublished(owner) && !owner.facts.final && isExposed(change)) {
    notes.push({ kind: 'unseen-subclass', message: `A subclass with a $${name} of its own no longer compiles.` });
  }
  for (const use of field ? bypassingWrites(change, project) : []) {
    const { path, line } = locate(use);
    notes.push({ kind: 'unsafe', message: `The constructor now runs the set hook of $${name} (${path}:${line}).` });
  }
  return notes;
}
