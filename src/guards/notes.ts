/** The kinds of difference that a conversion makes and no visible code observes. */
export const NOTES = {
  'now-public':
    'The property now shows in `json_encode`, `get_object_vars`, `foreach`, array casts, dumps and `isset` ' +
    'from outside.',
  'error-kind': 'An illegal read or write still fails, but with another message or class of error.',
  'deprecation': 'Calls that remain outside the migrated paths now raise a deprecation.',
  'stored-data':
    'Data that `serialize()` wrote before the migration no longer fills the property. No code is seen to store it.',
  'trusted': 'Evidence was overruled by a comment, by `trust` in hookshift.json or by `--trust-tests`.',
  'accepted': 'Evidence was overruled by `--accept`; the note names the difference.',
  'unsafe': 'Evidence of a small difference was overruled by `--unsafe`; the note names it.',
} as const;

export type NoteKind = keyof typeof NOTES;

/** A difference that no visible code observes. */
export interface Note {
  kind: NoteKind;
  message: string;
}
