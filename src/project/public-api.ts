import { cached } from '../base/maps.js';
import type { Annotated } from '../facts/facts.js';
import type { ClassInfo, FunctionInfo } from './model.js';
import type { ProjectInput } from './project-input.js';

export const API_TAG = '@api';

/** `*` stands for any text. A glob also covers the namespace of its name, and one with no backslash is a short name. */
export function classMatcher(glob: string): RegExp {
  const name = glob.replace(/^\\|\\$/g, '');
  const pattern = name.replace(/[^\w*\x80-\xff]/g, '\\$&').replace(/\*+/g, '.*');
  const asShortName = glob.includes('\\') ? '' : `|\\\\${pattern}$`;
  return new RegExp(`^${pattern}(?:$|\\\\)${asShortName}`, 'i');
}

/** What code that the analysis cannot see may call and extend: the published packages, and what is protected. */
export class PublicApi {
  private readonly packages: ProjectInput['published'];
  /** The answer where it is the same for all code. */
  private readonly always: boolean | undefined;
  private readonly globs: RegExp[];
  private readonly readsTag: boolean;
  private readonly protectedClasses = new Map<ClassInfo, boolean>();

  constructor({ published, protect = [] }: ProjectInput) {
    this.packages = published;
    this.globs = protect.filter((entry) => entry !== API_TAG).map(classMatcher);
    this.readsTag = protect.includes(API_TAG);
    const isRootPublished = this.isInPublished('');
    const isAlike = published.every(([folder]) => this.isInPublished(folder) === isRootPublished);
    this.always = isAlike && (isRootPublished || protect.length === 0) ? isRootPublished : undefined;
  }

  /** Without a member, one tagged member is enough: code that uses it holds the object, and may extend the class. */
  includes(owner: ClassInfo | undefined, member?: FunctionInfo): boolean {
    if (this.always !== undefined) return this.always;
    if (member && (this.isTagged(member) || this.isInPublished(member.file.path))) return true;
    if (!owner) return !!member && this.globs.some((glob) => glob.test(member.facts.name));
    if (this.isProtected(owner)) return true;
    if (member) return [...owner.ancestors].some((above) => this.promises(above, member.facts.key));
    return [...owner.methods.values(), ...owner.fields.values()].some((other) => this.isTagged(other));
  }

  /** A protected class offers the members that it inherits too. */
  private isProtected(owner: ClassInfo): boolean {
    return cached(this.protectedClasses, owner, () => owner.family.some((heir) => this.isNamed(heir)));
  }

  /** Whether unseen code may call the method of that name on any object of the class. */
  private promises(above: ClassInfo, key: string): boolean {
    const method = above.methods.get(key);
    return !!method && above.inProject && (this.isTagged(method) || this.isNamed(above));
  }

  private isNamed(owner: ClassInfo): boolean {
    return (
      this.isInPublished(owner.file.path) || this.isTagged(owner) || this.globs.some((glob) => glob.test(owner.name))
    );
  }

  private isInPublished(path: string): boolean {
    return !!this.packages.find(([folder]) => path.startsWith(folder))?.[1];
  }

  private isTagged({ facts }: { facts: Annotated }): boolean {
    return this.readsTag && !!facts.annotations?.includes(API_TAG);
  }
}
