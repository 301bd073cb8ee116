/** The text of a UTF-16 file, known by its byte-order mark or by an ASCII start. */
export function decodeUtf16(bytes: Buffer): string | undefined {
  const [a, b, c, d] = bytes;
  const isLittleEndian = (a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0);
  if (isLittleEndian) return new TextDecoder('utf-16le').decode(bytes);
  const isBigEndian = (a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d);
  if (isBigEndian) return new TextDecoder('utf-16be').decode(bytes);
  return undefined;
}

export function hasUtf16Mark([a, b]: Buffer): boolean {
  return (a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff);
}

/** The text of a JSON or ignore file, however an editor saved it. */
export function decodeDocument(bytes: Buffer): string {
  return decodeUtf16(bytes) ?? new TextDecoder().decode(bytes);
}
