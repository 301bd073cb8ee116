/** The kinds of difference that a conversion makes and no visible code observes. */
export const NOTES = {
  'now-public':
    'The property now shows in `json_encode`, `get_object_vars`, `foreach`, array casts, dumps and `isset` ' +
    'from outside.',
  'stored-data': 'Data that `serialize()` wrote before the migration no longer fills the property.',
  'error-kind': 'An illegal read or write still fails, but with another message or class of error.',
  'return-check': "The getter's return type is no longer checked on each read.",
  'setter-check': "The property accepts more than the setter did. Every write in the project fits the setter's type.",
  'unseen-subclass': 'A subclass outside the project that declares a property of the same name no longer compiles.',
  'bounded-search':
    'A search for code that looks at objects stopped at its bound, so a far-off observer may be missed.',
  'deprecation': 'Calls that remain outside the migrated paths now raise a deprecation.',
  'follow-up':
    'The finding holds for the code as the other findings leave it, and is applied only together with all of them.',
  'trusted': 'Possible evidence was overruled by a comment, by `trust` in hookshift.json or by `--trust-tests`.',
  'unsafe': 'The conversion was applied because of `--unsafe`; the note names the difference.',
} as const;

export type NoteKind = keyof typeof NOTES;

/** A difference that no visible code observes. */
export interface Note {
  kind: NoteKind;
  message: string;
}
