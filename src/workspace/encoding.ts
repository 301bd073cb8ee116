/** By the first two bytes. */
const BYTE_ORDER_MARKS = new Map([
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]);

export function hasUtf16Mark(bytes: Buffer): boolean {
  return encodingOf(bytes) !== 'utf-8';
}

/** The text without its byte-order mark. */
export function decodeDocument(bytes: Buffer): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

function encodingOf(bytes: Buffer): string {
  return BYTE_ORDER_MARKS.get(bytes.toString('hex', 0, 2)) ?? 'utf-8';
}
