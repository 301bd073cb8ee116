import { cached } from '../../base/maps.js';
import { words } from '../../base/word-tables.js';
import { lower } from '../type-ref.js';
import { blank, extensionOf, fileNameOf, isProse, withoutQuotedCode } from './file-roles.js';
import { keepFirst, stemOf, type MemberReference, type Reference, type TextFile } from './references.js';
import { nameBefore } from './scanning.js';

/**
 * Finds what has the shape of a use in a file whose language is not known. Every pattern is bounded, so a scan
 * is linear in the text.
 */

/** Each finds an accessor's name in its first group. */
const ACCESSOR = String.raw`((?:get|set|is|has)\w+)`;
const METHOD_USES = [
  String.raw`(?:->|::|[\w)\]][.@:])${ACCESSOR}`,
  String.raw`^[ \t]*\.?${ACCESSOR}\(`,
  String.raw`["']${ACCESSOR}["']`,
  String.raw`(?:[=:,]|^[ \t]*-)[ \t]*${ACCESSOR}(?=[ \t]*(?:[(,;]|$))`,
].map((source) => new RegExp(source, 'gim'));

/** In these a lone name may be a member too, since the engine may keep a current object. */
const TAGS = [
  ['{{', '}}'],
  ['{%', '%}'],
  ['{!!', '!!}'],
  ['<%', '%>'],
  ['[%', '%]'],
  ['[[', ']]'],
  ['<#', '>'],
] as const;
/** Statements, filters or calls. Such a language keeps no current object: a lone name is a variable or a keyword. */
const VARIABLE_SYNTAX = /\{%|\{\{[^{}]{0,200}(?:\||\w\()/;
const LONGEST_TAG = 2000;
/** `tal:content="post/title"`, and the expressions of XSLT. */
const ATTRIBUTES =
  /"(?<=\s(?:(?!xml|xsi|xlink|rdf|dc:|dcterms:|owl:|skos:)[a-z]{1,12}:[\w-]{1,30}|select|test)=")[^"]{1,500}"/g;
/** `$Title` and `$Page.Title`. */
const CAPITAL_PATHS = /\$[A-Z][\w.]*/g;
const VARIABLES = /\$[A-Za-z]\w*/g;

/** Weaker delimiters, in which only the later steps of a path count. */
const BRACES = /\{(?=[\w$=]| [\w$]+\.\w)(?:[^{};]|\{[^{}]{0,200}\}){1,500}\}/g;
const LONE_PATHS = /(?<!\$)\{\w+(?:\.\w+)+\}/g;
const MARKED_PATHS = /(?:\$!?|(?<!\w)[@%[#])\w+(?:\([^()\n]{0,100}\))?(?:(?:\.|->)\w+(?:\([^()\n]{0,100}\))?)+/g;
/** `h1= post.title` and `each tag in post.tags`, in the languages that go by indentation. */
const CODE_LINES = /^[ \t]{0,80}(?:[a-z\d.#-]{0,40}!?= |- |#?(?:if|unless|each|for|foreach)\b).{1,200}/gm;

const NAME = /[A-Za-z_]\w*/g;
const LATER_STEP = /(?<=[\w)\]](?:\??\.|->))[A-Za-z_]\w*/g;
/** `post.title`, `post['title']`, and the arguments in `map: 'title'` and `attribute(post, 'title')`. */
const MEMBER_OF_VARIABLE = /(?<=[\w)\]](?:\??\.|->|::)|[[(:,] ?["'])[A-Za-z_]\w*/g;
/** The keyword of a tag, filters, and strings. */
const NO_MEMBERS = /^(?:<%|\{\{#) ?[a-z_]+ (?=[\w$])|(?<!\|)\|\s*\w+|"[^"\n]*"|'[^'\n]*'/g;
/** `sort: 'title'` reaches a member, and so may a string that holds a tag or a variable. A page's name does not. */
const KEPT_STRING = /^["'](?!.*\.html?\b)(?:[\w.]+["']$|.*[{$])/;
const PHP_BLOCKS = /<\?(?:php\s|=|\s)[^]{0,2000}?(?:\?>|$)/g;
const FRONT_END_BLOCKS = /<(script|style)\b[^]*?(?:<\/\1|$)|\s(?:on\w+|style)="[^"]*"/gi;
const FRONT_END_MARKUP = /\s(?:\*ng[A-Z]\w+|ng-[a-z]+|v-(?:if|for|model|bind)|\(click\))[=:]/;
const MARKUP = /<\/\w+>|<%/;

/** Their `$NAME` and braces are their own, but they can run PHP. */
const SHELLS = words('sh bash zsh bat cmd ps1 mk env conf cnf htaccess dockerfile makefile procfile vagrantfile');

/** How much of a file is searched. */
export type Depth =
  /** Its language is not known. */
  | 'everything'
  /** A page that readers took for their own engine's. */
  | 'foreign-tags'
  /** A file of the front end, or data, which reaches PHP only through open tags. */
  | 'php-blocks';

/** The names that unanalysed files use, each with its first place. */
export class UseShapes {
  /** Calls, member accesses and quoted names, by lower-case name. */
  readonly methods = new Map<string, Reference>();
  /** The names in the expressions of templates, by stem. There is one for each spelling and receiver. */
  readonly steps = new Map<string, Map<string, MemberReference>>();
  /** The files that hold either. */
  readonly paths = new Set<string>();

  /** `unread` is the file's text, with spaces for what a reader has taken. */
  search(file: TextFile, depth: Depth, unread = file.text): void {
    const isQuoting = isProse(file.path);
    const text = isQuoting ? withoutQuotedCode(unread) : unread;
    if (depth === 'php-blocks') {
      for (const { 0: code, index } of text.matchAll(PHP_BLOCKS)) this.addMethods(file, code, index);
      return;
    }
    const isPage = depth === 'foreign-tags';
    if (isPage && FRONT_END_MARKUP.test(text)) return;
    const body = text.replace(FRONT_END_BLOCKS, blank);
    if (!isQuoting && !isPage) this.addMethods(file, body, 0);
    if (isShell(file)) return;

    this.addTags(file, text);
    this.addSteps(file, text, LONE_PATHS, LATER_STEP);
    this.addSteps(file, body, ATTRIBUTES, NAME);
    // The readers of pages know what a dollar sign means there.
    this.addSteps(file, isPage ? body.replace(/\$[\w.>-]+/g, blank) : body, BRACES, LATER_STEP);
    if (isPage) return;
    // A script of a template can hold its variables, but has lower-case ones of its own.
    this.addSteps(file, text, CAPITAL_PATHS, NAME);
    this.addSteps(file, body, MARKED_PATHS, LATER_STEP);
    if (isQuoting) return;
    if (MARKUP.test(text)) this.addSteps(file, body, VARIABLES, NAME);
    this.addSteps(file, body, CODE_LINES, LATER_STEP);
  }

  private addMethods(file: TextFile, code: string, start: number): void {
    for (const pattern of METHOD_USES) {
      for (const { 1: name = '', index } of code.matchAll(pattern)) {
        keepFirst(this.methods, lower(name), { file, offset: start + index, name });
        this.paths.add(file.path);
      }
    }
  }

  private addTags(file: TextFile, text: string): void {
    const hasVariables = VARIABLE_SYNTAX.test(text) && !text.includes('{{#');
    for (const [opener, closer] of TAGS) {
      const names = hasVariables && opener.startsWith('{') ? MEMBER_OF_VARIABLE : NAME;
      for (let start = text.indexOf(opener); start >= 0;) {
        const end = text.indexOf(closer, start + opener.length);
        if (end < 0) break;
        const isTag = end - start <= LONGEST_TAG;
        if (isTag) this.addNames(file, withoutLiterals(text.slice(start, end)), start, names);
        start = text.indexOf(opener, isTag ? end : end - LONGEST_TAG);
      }
    }
  }

  private addSteps(file: TextFile, text: string, expressions: RegExp, names: RegExp): void {
    for (const { 0: code, index } of text.matchAll(expressions)) this.addNames(file, code, index, names);
  }

  private addNames(file: TextFile, code: string, start: number, names: RegExp): void {
    for (const { 0: name, index } of code.matchAll(names)) {
      const operator = /(?:\.|\/|->)$/.exec(code.slice(Math.max(index - 2, 0), index))?.[0];
      const receiver = operator ? nameBefore(code, index - operator.length) : '';
      // In PHP's own syntax, that is a field and no getter.
      if (receiver === 'this' && operator === '->') continue;
      const called = code[index + name.length] === '(';
      const spellings = cached(this.steps, stemOf(name), () => new Map<string, MemberReference>());
      const reference = { file, offset: start + index, name, receiver, called, quiet: true };
      keepFirst(spellings, `${receiver} ${name} ${called}`, reference);
      this.paths.add(file.path);
    }
  }
}

function withoutLiterals(tag: string): string {
  return tag.replace(NO_MEMBERS, (literal) => (KEPT_STRING.test(literal) ? literal : blank(literal)));
}

function isShell({ path, text }: TextFile): boolean {
  return text.startsWith('#!') || SHELLS.has(extensionOf(path) || lower(fileNameOf(path)));
}
