import type { Expression } from '../nodes.js';
import { SyntaxFault } from '../syntax-fault.js';

/** Every line of a heredoc, unless it is blank, starts with the indentation of the closing label. */
export function checkIndentation(parts: Expression[], indentation: string, bodyStart: number, bodyEnd: number): void {
  const refuse = (offset: number): never => {
    throw new SyntaxFault('heredoc line is not indented like its closing label', offset);
  };
  const [first] = parts;
  if (first !== undefined && (first.kind !== 'string' || first.start !== bodyStart)) refuse(bodyStart);
  for (const part of parts) {
    if (part.kind !== 'string') continue;
    for (const { 0: line, index } of part.value.matchAll(/[^\r\n]+/g)) {
      if ((index === 0 && part !== first) || line.startsWith(indentation)) continue;
      if (!indentation.startsWith(line)) refuse(part.start + index);
    }
    // What is interpolated next does not count as blank.
    const lastLine = Math.max(part.value.lastIndexOf('\n'), part.value.lastIndexOf('\r')) + 1;
    const startsLine = lastLine > 0 || part === first;
    if (part.end < bodyEnd && startsLine && !part.value.startsWith(indentation, lastLine)) refuse(part.end);
  }
}

/** Each line of a heredoc loses the indentation of the closing label. */
export function dedent(text: string, width: number, startsLine: boolean): string {
  if (width === 0) return text;
  return text.replace(/(^|[\r\n])([ \t]+)/g, (whole, before: string, blanks: string): string =>
    before === '' && !startsLine ? whole : before + blanks.slice(width),
  );
}
