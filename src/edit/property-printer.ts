import type { Visibility } from '../facts/facts.js';
import type { ClassStyle } from './class-style.js';
import type { Part } from './edit.js';

/** Prints properties and hooks in the PER Coding Style. */

export interface HookText {
  name: 'get' | 'set';
  /** Such as `int|string $value`; left out where `$value` of the property's type will do. */
  parameter?: string;
  /** One short expression. A set hook stores it. */
  expression?: Part[];
  /** Statements whose lines after the first are indented by `hookBodyIndent`. A hook with neither is abstract. */
  statements?: Part[];
  /** The lines of its docblock. */
  doc?: string[];
}

export interface PropertyText {
  name: string;
  type?: string;
  /** Who may write it. Leave it out for a property that all or none may write. */
  setVisibility?: Visibility;
  abstract?: boolean;
  readonly?: boolean;
  default?: string;
  hooks: HookText[];
  /** Comments and a docblock for the lines above, one line each, without indentation. */
  lead?: string[];
}

const LINE_WIDTH = 120;

export function hookBodyIndent({ indent, unit }: ClassStyle): string {
  return indent + unit + unit;
}

/** Whether an expression fits on the line of its hook. */
export function isShort(style: ClassStyle, expression: string): boolean {
  return !expression.includes('\n') && `${style.indent}${style.unit}get => ${expression};`.length <= LINE_WIDTH;
}

export function printModifiers({ setVisibility, abstract, readonly }: PropertyText): string {
  const restricted = setVisibility && setVisibility !== 'public' && !readonly;
  return [abstract && 'abstract', 'public', restricted && `${setVisibility}(set)`, readonly && 'readonly']
    .filter(Boolean)
    .join(' ');
}

export function printLead(lines: string[], indent: string): string {
  return lines.map((line) => `${line}\n${indent}`).join('');
}

/** A whole declaration, for a place where the line is already indented. */
export function printProperty(property: PropertyText, style: ClassStyle): Part[] {
  const { name, type, lead = [] } = property;
  const initial = property.default === undefined ? '' : ` = ${property.default}`;
  const head = `${printModifiers(property)} ${type ? `${type} ` : ''}$${name}${initial}`;
  return [printLead(lead, style.indent) + head, ...printEnding(property.hooks, style)];
}

/** What follows the name and default: the hooks, or a semicolon. */
export function printEnding(hooks: HookText[], style: ClassStyle): Part[] {
  if (hooks.length === 0) return [';'];
  if (hooks.every((hook) => !hook.expression && !hook.statements && !hook.doc?.length)) {
    return printInline(hooks, style);
  }
  const { indent, unit } = style;
  return [
    ' {',
    ...hooks.flatMap((hook) => [
      `\n${indent}${unit}`,
      printLead(hook.doc ?? [], indent + unit),
      ...printHook(hook, style),
    ]),
    `\n${indent}}`,
  ];
}

/** Hooks on the property's own line: abstract ones, or the one short hook of a promoted parameter. */
export function printInline(hooks: HookText[], style: ClassStyle): Part[] {
  return [' {', ...hooks.flatMap((hook) => [' ', ...printHook(hook, style)]), ' }'];
}

function printHook({ name, parameter, expression, statements }: HookText, style: ClassStyle): Part[] {
  const head = parameter ? `${name}(${parameter})` : name;
  if (expression) return [`${head} => `, ...expression, ';'];
  if (!statements) return [`${head};`];
  return [`${head} {\n${hookBodyIndent(style)}`, ...statements, `\n${style.indent}${style.unit}}`];
}
