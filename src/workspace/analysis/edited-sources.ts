import { digest } from '../../base/digest.js';
import { Sources, type Content } from './sources.js';

/** The project's files as they would be after some changes, none of which is written. */
export class EditedSources extends Sources {
  private readonly edited = new Map<string, Content>();

  constructor(
    root: string,
    private readonly original: Sources,
    changes: readonly { path: string; after: Buffer }[],
  ) {
    super(root);
    for (const { path, after } of changes) this.edited.set(path, { bytes: after, digest: digest(after) });
  }

  isEdited(path: string): boolean {
    return this.edited.has(path);
  }

  override hasReadText(path: string): boolean {
    return this.edited.has(path) || this.original.hasReadText(path);
  }

  override open(path: string): Content {
    return this.edited.get(path) ?? this.original.open(path);
  }

  override digestOf(path: string): string {
    return this.edited.get(path)?.digest ?? this.original.digestOf(path);
  }

  override textDigestOf(path: string): string {
    return this.edited.has(path) ? super.textDigestOf(path) : this.original.textDigestOf(path);
  }

  override source(path: string): string {
    return this.edited.get(path)?.bytes.toString('latin1') ?? this.original.source(path);
  }

  override text(path: string): string {
    return this.edited.has(path) ? this.source(path) : this.original.text(path);
  }
}
