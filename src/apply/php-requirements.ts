import { listOf } from '../base/list-of.js';
import { join, resolve, sep } from 'node:path';
import { digest } from '../base/digest.js';
import { attempt } from '../base/failure.js';
import { append } from '../base/maps.js';
import { overlap, raisedTo } from '../base/version-constraint.js';
import type { FieldFacts } from '../facts/facts.js';
import { PackedFacts } from '../facts/packing/packed-facts.js';
import type { Analyst } from '../workspace/analysis/analyst.js';
import type { Manifest } from '../workspace/composer/manifest.js';
import { phpVersionsIn, withPhpRaisedTo } from '../workspace/composer/php-version-edits.js';
import { isOutside } from '../workspace/discovery/discovery.js';
import { isRewritableTemplate } from '../workspace/discovery/file-kinds.js';
import { realPath } from '../workspace/file-system.js';
import type { Notice } from '../workspace/notice.js';
import { HOOKS_SINCE } from '../workspace/php-version.js';
import { realChanges } from './check/edited-files.js';
import type { FileChange } from './migration.js';
import { isModern } from './modern-properties.js';

/** The PHP that brought `mixed` and union types. */
const TYPES_SINCE = '8.0';

type FieldTest = (field: FieldFacts) => boolean;

/** A composer.json. */
interface Package {
  manifest: Manifest;
  path: string;
  content: Buffer;
  /** Absolute, with a closing separator. */
  folder: string;
}

/** Raises the PHP version of each package that a set of changes gives the syntax of PHP 8.4. */
export class PhpRequirements {
  /** The innermost first. */
  private readonly packages: Package[];

  constructor(
    private readonly root: string,
    manifests: readonly Manifest[],
    private readonly excluded: ReadonlySet<string>,
    private readonly analyst: Analyst,
  ) {
    this.packages = manifests.flatMap((manifest) => {
      const { folder, content } = manifest;
      const absolute = join(resolve(root, folder), sep);
      return content ? [{ manifest, content, path: `${folder}composer.json`, folder: absolute }] : [];
    });
    this.packages.sort((a, b) => b.folder.length - a.folder.length);
  }

  /** The changes, with those to composer.json that they need. */
  addedTo(changes: readonly FileChange[]): FileChange[] {
    return realChanges([...changes, ...this.raised(changes).map(raiseOf)]);
  }

  /** All that other changes to the same files may need. */
  possibleFor(changes: readonly FileChange[]): FileChange[] {
    return [...this.byPackage(changes).keys()].filter((owner) => this.mayRaise(owner)).map(raiseOf);
  }

  /** On what is raised, and on what still allows a PHP that cannot run the changes. */
  notices(changes: readonly FileChange[]): Notice[] {
    const raised = this.raised(changes);
    const others = this.packages.filter((other) => !raised.includes(other));
    const warnings = others.flatMap((other) => {
      const inside = changes.filter(({ path }) => this.holds(other, path));
      const lacks = (floor: string, isOfKind: FieldTest): boolean =>
        inside.length > 0 && olderThan(floor, other) !== undefined && this.gain(inside, isOfKind);
      if (lacks(HOOKS_SINCE, isModern)) return [warning(other, HOOKS_SINCE, 'cannot run the migrated code')];
      return lacks(TYPES_SINCE, isTyped) ? [warning(other, TYPES_SINCE, 'may not know the new types')] : [];
    });
    return raised.length > 0 ? [raisedNotice(raised), ...warnings] : warnings;
  }

  private raised(changes: readonly FileChange[]): Package[] {
    const needy = [...this.byPackage(changes)].filter(
      ([owner, own]) => this.mayRaise(owner) && this.gain(own, isModern),
    );
    return needy.map(([owner]) => owner);
  }

  private byPackage(changes: readonly FileChange[]): Map<Package, FileChange[]> {
    const groups = new Map<Package, FileChange[]>();
    for (const change of changes) {
      const nearest = this.packages.find((candidate) => this.holds(candidate, change.path));
      if (nearest) append(groups, nearest, change);
    }
    return groups;
  }

  private holds({ folder, manifest }: Package, path: string): boolean {
    return path.startsWith(manifest.folder) || join(this.root, sep).startsWith(folder);
  }

  private mayRaise(owner: Package): boolean {
    const { path, content } = owner;
    const absolute = join(this.root, path);
    const isEditable = !isOutside(path) && !this.excluded.has(path) && attempt(() => realPath(absolute)) === absolute;
    return isEditable && !raiseOf(owner).after.equals(content);
  }

  /** Whether one of the files gets more properties of that kind. */
  private gain(changes: readonly FileChange[], isOfKind: FieldTest): boolean {
    const countIn = (source: Buffer): number => this.fieldsIn(source).filter(isOfKind).length;
    const phpFiles = changes.filter(({ path }) => !isRewritableTemplate(path));
    return phpFiles.some(({ before, after }) => countIn(after) > 0 && countIn(after) > countIn(before));
  }

  private fieldsIn(bytes: Buffer): FieldFacts[] {
    const result = this.analyst.one(this.analyst.summarising, { bytes, digest: digest(bytes) });
    return 'bytes' in result ? new PackedFacts(result.bytes).head().classes.flatMap(({ fields }) => fields) : [];
  }
}

function isTyped({ type }: FieldFacts): boolean {
  return type !== undefined;
}

function raiseOf({ path, content }: Package): FileChange {
  return { path, before: content, after: withPhpRaisedTo(HOOKS_SINCE, content) };
}

function olderThan(floor: string, { content }: Package): string | undefined {
  return phpVersionsIn(content).find((version) => overlap(version, `<${floor}`));
}

function raisedNotice(raised: readonly Package[]): Notice {
  const names = listOf(raised.map(({ path }) => path));
  const locks = raised
    .filter(({ manifest }) => manifest.isLocked)
    .map(({ manifest }) => `${manifest.folder}composer.lock`);
  const advice = locks.length > 0 ? ` After the write, run composer update --lock for ${listOf(locks)}.` : '';
  const message = `The migrated code needs PHP ${HOOKS_SINCE}, so the change raises the version in ${names}.${advice}`;
  return { kind: 'php-version', message };
}

function warning(owner: Package, floor: string, trouble: string): Notice {
  const version = olderThan(floor, owner) ?? '';
  const advice = `Change "${version}" to "${raisedTo(floor, version)}".`;
  return { kind: 'php-version', message: `${owner.path} allows PHP older than ${floor}, which ${trouble}. ${advice}` };
}
