import { REASONS } from '../frameworks/reasons.js';
import { NOTES } from '../guards/notes.js';

export interface Term {
  name: string;
  /** Markdown, like the advice. */
  meaning: string;
  /** Reasons have it; kinds of note do not. */
  advice?: string;
}

export function reasonTerms(): Term[] {
  return Object.entries(REASONS).map(([name, text]): Term => ({ name, ...text }));
}

export function noteTerms(): Term[] {
  return Object.entries(NOTES).map(([name, meaning]) => ({ name, meaning }));
}
