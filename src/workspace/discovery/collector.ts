import { posix } from 'node:path';
import { attempt } from '../../base/failure.js';
import { hasDocumentName, isDocumentation, isProse } from '../../facts/text/file-roles.js';
import { isTranslation } from '../../facts/text/inert-files.js';
import { lazyTextFile } from '../analysis/sources.js';
import { hasUtf16Mark } from '../encoding.js';
import { readHead, readStart } from '../file-head.js';
import { statSync } from '../file-system.js';
import { isBuildProduct, isNamedAsBuildProduct, isToolState } from './build-products.js';
import type { Discovery } from './discovery.js';
import { holdsPhp, isBinary, isRewritableTemplate, kindOf, type FileKind } from './file-kinds.js';

/** A larger file without a PHP extension is data. */
const MAX_SCRIPT_BYTES = 2 * 1024 * 1024;
const LICENCE = /(?:^|\/)(?:licen[cs]e|copying)(?:[-.][\w.-]+)?$/i;

/** How a file stands to the project. */
export interface Standing {
  ignored: boolean;
  outside: boolean;
  /** It was reached through a link that leaves the project. */
  linked: boolean;
  /** It lies in a folder that a framework may write to. */
  inBuildFolder: boolean;
}

export interface FileRules {
  root: string;
  extensions: readonly string[];
  /** The paths that the user named. A script among them may change whatever its extension. */
  paths: readonly string[];
}

interface Content {
  bytes: Buffer;
  isWhole: boolean;
}

/** Sorts files into the lists of a discovery, by their names and, where those do not tell, their content. */
export class Collector {
  /** What the git-ignored files and those outside the root will cost to read. */
  readonly periphery = { files: 0, bytes: 0 };

  constructor(
    private readonly rules: FileRules,
    private readonly found: Discovery,
  ) {}

  add(path: string, standing: Standing): void {
    const kind = kindOf(path, this.rules.extensions);
    const peripheral = standing.ignored || standing.outside;
    if (kind === undefined || (peripheral && !this.admitsPeripheral(path, kind))) return;
    if (kind !== 'php' && !peripheral && LICENCE.test(path)) this.found.licenceFiles.push(path);
    const isForPeople = kind === 'documentation' || (kind === 'prose' && isProse(path));
    if (!peripheral && (isForPeople || (kind === 'page' && isDocumentation(path)))) this.found.documentation.push(path);

    if (!peripheral && !standing.linked && isRewritableTemplate(path)) this.found.templates.push(path);
    if (kind === 'php' || kind === 'php-template') this.addPhp(path, kind, standing);
    else if (kind === 'text') this.found.textFiles.push(path);
    else if (!hasDocumentName(path)) this.addByContent(path, kind, standing);
  }

  private admitsPeripheral(path: string, kind: FileKind): boolean {
    if (kind === 'documentation' || isToolState(path)) return false;
    const size = this.sizeOf(path);
    if (size > MAX_SCRIPT_BYTES && kind !== 'php') return false;
    this.periphery.files++;
    this.periphery.bytes += size;
    return true;
  }

  private addPhp(path: string, kind: FileKind, { ignored, outside, linked, inBuildFolder }: Standing): void {
    if (
      (ignored || inBuildFolder || isNamedAsBuildProduct(path)) &&
      isBuildProduct(path, readHead(this.absolute(path)))
    ) {
      this.found.buildProducts.push(posix.dirname(path));
      return;
    }
    const peripheral = ignored || outside;
    if (kind === 'php-template') this.found.textFiles.push(path);
    const readOnly = peripheral || linked || kind !== 'php';
    this.found.phpFiles.push({ path, readOnly, peripheral, fallback: peripheral ? 'everything' : undefined });
  }

  private addByContent(path: string, kind: FileKind, { ignored, outside, linked }: Standing): void {
    const { bytes, isWhole } = this.contentOf(path) ?? {};
    const isInert = !!bytes && isWhole && holdsTranslations(path, bytes);
    if (kind === 'page' || (kind === 'configuration' && !isInert)) this.found.textFiles.push(path);
    if (!bytes || (isBinary(bytes) && !hasUtf16Mark(bytes))) return;
    const isOpen = kind === 'unknown' || kind === 'prose';
    const depth = isOpen ? 'everything' : 'php-blocks';
    if (!holdsPhp(path, kind, bytes)) {
      if (isOpen) this.found.searchedFiles.push({ path, depth });
      return;
    }
    const peripheral = ignored || outside;
    const mayChange = kind === 'unknown' && !peripheral && !linked && this.rules.paths.includes(path);
    const isSure = !peripheral && (kind === 'unknown' || kind === 'page');
    this.found.phpFiles.push({ path, readOnly: !mayChange, peripheral, fallback: isSure ? undefined : depth });
  }

  /** Of a large file, only the start tells whether it is text. The next read may overwrite the bytes. */
  private contentOf(path: string): Content | undefined {
    const absolute = this.absolute(path);
    const bytes = attempt(() => readStart(absolute, MAX_SCRIPT_BYTES + 1));
    if (!bytes || bytes.length <= MAX_SCRIPT_BYTES) return bytes && { bytes, isWhole: true };
    return { bytes: Buffer.from(readHead(absolute).replaceAll('<?', ''), 'latin1'), isWhole: false };
  }

  private sizeOf(path: string): number {
    return attempt(() => statSync(this.absolute(path)).size) ?? 0;
  }

  private absolute(path: string): string {
    return `${this.rules.root}/${path}`;
  }
}

function holdsTranslations(path: string, bytes: Buffer): boolean {
  return !hasUtf16Mark(bytes) && isTranslation(lazyTextFile(path, () => bytes.toString('latin1')));
}
