import { withRawBytesShown } from '../../base/path-bytes.js';

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Style = keyof typeof CODES;

export type Paint = (style: Style, text: string) => string;

export const plain: Paint = (_style, text) => text;

export const coloured: Paint = (style, text) => `\x1b[${CODES[style]}m${text}\x1b[0m`;

// eslint-disable-next-line no-control-regex
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Shows the characters that a terminal would obey, and the bytes of a name that is not UTF-8. Tabs and line feeds stay. */
export function printable(text: string): string {
  return withRawBytesShown(text).replace(CONTROL, (control) => `\\u{${control.charCodeAt(0).toString(16)}}`);
}

export function number(value: number): string {
  return String(value).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

export function count(value: number, noun: string): string {
  return `${number(value)} ${noun}${value === 1 ? '' : 's'}`;
}

/** Columns of numbers are aligned to the right. */
export function table(rows: readonly (readonly (string | number)[])[]): string[] {
  const texts = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? number(cell) : printable(cell))));
  const columns = (rows[0] ?? []).map((_, column) => ({
    width: texts.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
    isNumeric: rows.some((row) => typeof row[column] === 'number'),
  }));
  const line = (row: string[]): string => {
    const cells = columns.map(({ width, isNumeric }, column) => {
      const text = row[column] ?? '';
      return isNumeric ? text.padStart(width) : text.padEnd(width);
    });
    return cells.join('  ').trimEnd();
  };
  return texts.map(line);
}
