import { words } from '../../base/word-tables.js';
import type { References, TextFile } from '../../facts/text/references.js';

/** Follows values through the expression of a tag: into names, into macros, and into the filters that encode them. */

const TOKEN = /[A-Za-z_\x80-\xff][\w\x80-\xff]*|'[\w ]*'|"[\w ]*"|=>|[=!<>]=|\?[?:]|\.\.+|\?\.|[^\s\w]/g;
const NAME = /^[A-Za-z_\x80-\xff]/;
const ASSIGNMENT = /^[-~]?\s*(?:for\s([\w\s,]{1,100}?)\sin\s|set\s([\w\s,]{1,100})=)/;
const NESTING = /^[-~]?\s*(for|if|else|endfor|endif)\b/;
const MACRO = /^[-~]?\s*macro\s+(\w+)\s*\(/;
const RENAMED_IMPORT = /\b(\w{1,100})\s+as\s+(\w+)/g;

const KEYWORDS = words(`and or xor not in is if else elseif true false null none with only do include embed ignore
  missing defined empty matches starts ends`);
const ENCODERS = words('json_encode yaml_encode serialize');
/** These filters give no part of their input. */
const REDUCERS = words(`length keys join date number_format upper lower title capitalize trim e escape format replace
  round abs striptags trans url_encode split nl2br`);
/** The arguments of these only pick among the input. */
const SELECTORS = words('filter find sort slice');
const JOINERS = words('merge map default raw');

/** What stands between two brackets. All values are lists of the chains that they are made from. */
interface Group {
  role: 'plain' | 'offset' | 'function' | 'method' | 'filter';
  /** Of the function, method or filter. */
  name: string;
  /** The value before the bracket. */
  input: string[];
  /** The items that a comma has closed. */
  closed: Set<string>;
  /** The operands of the open item, but for the last. */
  earlier: Set<string>;
  operand: string[];
  /** What the open item is called, in a hash or among arguments. */
  key?: string;
  /** Of the open item. It is not a number after a spread. */
  position: number;
}

/** A filter or a function is a step of its own, since the project may declare it. */
function through(name: string, chains: string[]): string[] {
  return chains.map((chain) => `${chain}.|${name}`);
}

function groupOf(role: Group['role'], name = '', input: string[] = []): Group {
  return { role, name, input, closed: new Set(), earlier: new Set(), operand: [], position: 0 };
}

/** A macro sees only its parameters, so within it each goes by the name `macro:parameter`. */
export class ValueReader {
  private readonly parameters = new Map<string, string>();
  private readonly blocks: Map<string, string>[] = [];

  constructor(
    readonly file: TextFile,
    readonly references: References,
  ) {}

  read(start: number, code: string): void {
    const macro = MACRO.exec(code);
    if (macro) this.openMacro(macro[1] ?? '', code.slice(macro[0].length));
    else if (/^[-~]?\s*endmacro\b/.test(code)) this.parameters.clear();
    else if (/^[-~]?\s*from\s/.test(code)) {
      for (const [, name, alias] of code.matchAll(RENAMED_IMPORT)) this.bind(`${name}(*)`, [`${alias}()`]);
    } else {
      const [head = '', looped, assigned] = ASSIGNMENT.exec(code) ?? [];
      const value = new Expression(this, start + head.length).read(code.slice(head.length));
      this.nest(code, start, looped?.match(/\w+/g) ?? []);
      for (const name of (looped ?? assigned)?.match(/\w+/g) ?? []) this.bind(this.variable(name), value);
    }
  }

  /** The variables of a loop hide all others of their names, but for its `else`. */
  private nest(code: string, start: number, looped: string[]): void {
    const keyword = NESTING.exec(code)?.[1];
    if (keyword === 'else') this.blocks.at(-1)?.clear();
    else if (keyword?.startsWith('end')) this.blocks.pop();
    else if (keyword) {
      this.blocks.push(
        new Map(looped.map((name) => [name, `${this.file.path.replaceAll('.', '_')}:${start}:${name}`])),
      );
    }
    for (const name of looped) this.bind(name, [this.variable(name)]);
  }

  variable(name: string): string {
    return this.blocks.findLast((block) => block.has(name))?.get(name) ?? this.parameters.get(name) ?? name;
  }

  bind(name: string, value: string[]): void {
    this.references.bind(this.file, name, () => value);
  }

  private openMacro(macro: string, list: string): void {
    const hasPositions = !/[[{(][^\]})]{0,200},/.test(list);
    for (const [position, name] of (list.match(/(?<=(?:^|,)\s{0,20})\w+/g) ?? []).entries()) {
      const own = `${macro}:${name}`;
      const places = hasPositions ? [position, name, '*'] : [''];
      this.parameters.set(name, own);
      this.bind(
        own,
        places.map((place) => `${macro}(${place})`),
      );
      // A template that the macro includes knows the plain name.
      this.bind(name, [own]);
    }
  }
}

class Expression {
  private group = groupOf('plain');
  private readonly outer: Group[] = [];

  constructor(
    private readonly values: ValueReader,
    private readonly start: number,
  ) {}

  read(code: string): string[] {
    const tokens = [...code.matchAll(TOKEN)];
    for (const [position, { 0: token, index }] of tokens.entries()) {
      const previous = tokens[position - 1]?.[0] ?? '';
      const next = tokens[position + 1]?.[0] ?? '';
      const isKey = /^[{(,]$/.test(previous) && /^[:=]$/.test(next);
      if (isKey) this.group.key = token.replace(/['"]/g, '');
      else if (previous === '|') this.filter(token, index, next === '(' ? tokens[position + 2]?.[0] : undefined);
      else if (NAME.test(token)) this.name(token, previous, next);
      else if (token === '(') this.openCall(previous, tokens[position - 2]?.[0] ?? '');
      else this.sign(token, previous);
    }
    this.closeItem();
    return [...this.group.closed];
  }

  private name(name: string, previous: string, next: string): void {
    const { group } = this;
    if (previous === '.' || previous === '?.') {
      group.operand = group.operand.map((chain) => `${chain}.${name}`);
      if (group.operand.length === 0) group.operand = [`.${name}`];
      return;
    }
    this.closeOperand();
    if (next !== '(' && !KEYWORDS.has(name)) group.operand = [this.values.variable(name)];
  }

  private filter(name: string, index: number, argument = ''): void {
    const { group } = this;
    const { file, references } = this.values;
    if (ENCODERS.has(name)) {
      for (const chain of group.operand) {
        references.encoded.push({ file, offset: this.start + index, name: chain });
      }
    }
    if (ENCODERS.has(name) || REDUCERS.has(name)) group.operand = [];
    if (name === 'column') group.operand = group.operand.map((chain) => `${chain}.${argument.replace(/\W/g, '')}`);
    else if (!SELECTORS.has(name) && !JOINERS.has(name)) group.operand = through(name, group.operand);
  }

  private openCall(name: string, before: string): void {
    if (!NAME.test(name) || KEYWORDS.has(name)) this.open('plain');
    else if (before === '|') this.open('filter', name);
    else this.open(before.endsWith('.') ? 'method' : 'function', name);
  }

  private sign(sign: string, previous: string): void {
    const { group } = this;
    if (sign === '[' || sign === '{') {
      const followsValue = /^[)\]]$/.test(previous) || (NAME.test(previous) && !KEYWORDS.has(previous));
      this.open(sign === '[' && followsValue ? 'offset' : 'plain');
    } else if (/^[)\]}]$/.test(sign)) this.close();
    else if (sign === ',') this.closeItem();
    else if (sign === '...') group.position = NaN;
    else if (sign === '=>' || sign === '?') {
      // What came before is the parameters of an arrow function, or a condition.
      for (const name of sign === '=>' ? group.operand : []) this.bind(name, group.input);
      if (sign === '=>') group.earlier.clear();
      group.operand = [];
    } else if (!/^(?:\||\??\.)$/.test(sign)) this.closeOperand();
  }

  private open(role: Group['role'], name = ''): void {
    if (role === 'plain') this.closeOperand();
    this.outer.push(this.group);
    this.group = groupOf(role, name, this.group.operand);
  }

  private close(): void {
    this.closeItem();
    const { role, name, input } = this.group;
    const closed = [...this.group.closed];
    const outer = this.outer.pop();
    if (!outer) return;
    this.group = outer;
    if (role === 'function' || role === 'method') this.bind(`${name}()`, closed);
    if (role === 'plain') outer.operand = closed;
    if (role === 'function') outer.operand = through(`${name}()`, ['', ...closed]);
    if (role !== 'filter' || SELECTORS.has(name) || REDUCERS.has(name) || ENCODERS.has(name)) return;
    outer.operand =
      name === 'map' ? closed : [...new Set([...input, ...(JOINERS.has(name) ? closed : through(name, closed))])];
  }

  private closeOperand(): void {
    const { group } = this;
    for (const chain of group.operand) group.earlier.add(chain);
    group.operand = [];
  }

  private closeItem(): void {
    this.closeOperand();
    const { group } = this;
    const item = [...group.earlier];
    if (group.key !== undefined) this.bind(group.key, item);
    const place = group.key ?? (Number.isNaN(group.position) ? '*' : group.position++);
    if (group.role === 'function' || group.role === 'method') this.bind(`${group.name}(${place})`, item);
    for (const chain of item) group.closed.add(chain);
    group.earlier.clear();
    group.key = undefined;
  }

  private bind(name: string, value: string[]): void {
    if (value.length > 0) this.values.bind(name, value);
  }
}
