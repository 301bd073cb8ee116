import { isAbsolute } from 'node:path';
import { digest } from '../../base/digest.js';
import { describeError, HookshiftError } from '../../base/failure.js';
import { asBytes } from '../../base/latin1.js';
import { cached } from '../../base/maps.js';
import type { TextFile } from '../../facts/text/references.js';
import { isBinary } from '../discovery/file-kinds.js';
import { decodeDocument, hasUtf16Mark } from '../encoding.js';
import { readStart } from '../file-head.js';
import type { Notice } from '../notice.js';

const MEGABYTE = 1024 * 1024;

/** Far above what the parser accepts. Of a larger file only this much is searched for names. */
const MAX_READ_BYTES = 64 * MEGABYTE;
const MAX_TEXT_FILE_BYTES = 4 * MEGABYTE;
const MAX_HELD_BYTES = 64 * MEGABYTE;

export interface Content {
  /** What the analysis reads: the file's bytes, unless it is refused. The next read may overwrite them. */
  bytes: Buffer;
  digest: string;
  /** Why the file cannot be taken for PHP source. */
  refusal?: string;
}

/** Reads the project's files, and holds only the most recent in memory. */
export class Sources {
  readonly notices: Notice[] = [];
  private readonly digests = new Map<string, string>();
  private readonly textDigests = new Map<string, string>();
  private readonly textsRead = new Set<string>();
  private readonly held = new Map<string, string>();
  private heldBytes = 0;

  constructor(private readonly root: string) {}

  /** The first read of a PHP file, which fixes the content that the run is about. */
  open(path: string): Content {
    const content = readContent(this.absolute(path));
    if (!this.digests.has(path)) this.digests.set(path, content.digest);
    return content;
  }

  digestOf(path: string): string {
    return this.digests.get(path) ?? this.open(path).digest;
  }

  /** The latin1 text that the file's facts were made from. */
  source(path: string): string {
    return this.held.get(path) ?? this.hold(path, this.reopen(path).bytes.toString('latin1'));
  }

  /** The latin1 text of a template or configuration file. */
  text(path: string): string {
    this.textsRead.add(path);
    if (this.digests.has(path)) return this.source(path);
    const text = this.held.get(path) ?? this.hold(path, this.readText(path));
    if (!this.textDigests.has(path)) this.textDigests.set(path, digest(text));
    return text;
  }

  /** Whether something in this run may rest on the file's text. */
  hasReadText(path: string): boolean {
    return this.textsRead.has(path);
  }

  textDigestOf(path: string): string {
    return cached(this.textDigests, path, () => digest(this.text(path)));
  }

  /** Those that no longer have the content that was first read. */
  changedFiles(ignored: ReadonlySet<string>): string[] {
    const digestNow = (path: string): string =>
      this.digests.has(path) ? readContent(this.absolute(path)).digest : digest(this.readText(path));
    const known = [...new Map([...this.textDigests, ...this.digests])];
    return known.filter(([path, first]) => !ignored.has(path) && digestNow(path) !== first).map(([path]) => path);
  }

  private absolute(path: string): string {
    return isAbsolute(path) ? path : `${this.root}/${path}`;
  }

  private reopen(path: string): Content {
    const content = this.open(path);
    if (content.digest !== this.digests.get(path)) {
      throw new HookshiftError(`${path} changed since it was read; run hookshift again`);
    }
    return content;
  }

  private readText(path: string): string {
    let problem = `it is over ${MAX_TEXT_FILE_BYTES / MEGABYTE} MB`;
    try {
      const bytes = readStart(this.absolute(path), MAX_TEXT_FILE_BYTES + 1);
      if (bytes.length <= MAX_TEXT_FILE_BYTES) return fromUtf16(bytes) ?? bytes.toString('latin1');
    } catch (error) {
      problem = describeError(error);
    }
    const message = `${path} is not read (${problem}), so names in it are not seen.`;
    if (!this.notices.some((notice) => notice.message === message)) this.notices.push({ kind: 'unreadable', message });
    return '';
  }

  private hold(path: string, text: string): string {
    this.heldBytes += text.length;
    if (this.heldBytes > MAX_HELD_BYTES) {
      this.held.clear();
      this.heldBytes = text.length;
    }
    this.held.set(path, text);
    return text;
  }
}

/** The file is read only when its text is asked for. */
export function lazyTextFile(path: string, read: (path: string) => string): TextFile {
  return {
    path,
    get text(): string {
      return read(path);
    },
  };
}

function readContent(absolute: string): Content {
  const refused = (refusal: string, text = ''): Content => ({
    bytes: Buffer.from(text, 'latin1'),
    digest: digest(refusal + text),
    refusal,
  });
  let bytes: Buffer;
  try {
    bytes = readStart(absolute, MAX_READ_BYTES + 1);
  } catch (error) {
    return refused(`the file cannot be read: ${describeError(error)}`);
  }
  if (bytes.length > MAX_READ_BYTES) {
    return refused(`the file is over ${MAX_READ_BYTES / MEGABYTE} MB`, bytes.toString('latin1'));
  }
  const wide = fromUtf16(bytes);
  if (wide !== undefined) return refused('the file is UTF-16, which PHP cannot run; save it as UTF-8', wide);
  if (isBinary(bytes) && !/<\?(?:php|=)/i.test(bytes.toString('latin1'))) return refused('the file is binary');
  return { bytes, digest: digest(bytes) };
}

function fromUtf16(bytes: Buffer): string | undefined {
  return hasUtf16Mark(bytes) ? asBytes(decodeDocument(bytes)) : undefined;
}
