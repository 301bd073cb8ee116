/** What `hookshift explain` and docs/reasons.md say of a reason. Both are Markdown sentences. */
export interface ReasonText {
  meaning: string;
  /** What the user can do about it. */
  advice: string;
}
