import { isExposed, losesStoredData, type PropertyChange } from './change.js';
import type { Note } from './notes.js';

/** The differences that a change which passed its guards still makes. */
export function notesOn(change: PropertyChange): Note[] {
  const { name, setHook, writable, type } = change;
  const notes: Note[] = [];
  if (isExposed(change)) notes.push({ kind: 'now-public', message: `$${name} is now visible from outside.` });
  if (losesStoredData(change)) {
    notes.push({ kind: 'stored-data', message: `Old serialised data no longer fills $${name}.` });
  }
  if (type && (setHook || writable === 'public')) {
    notes.push({ kind: 'error-kind', message: `A value of the wrong type for $${name} is rejected in other words.` });
  }
  return notes;
}
