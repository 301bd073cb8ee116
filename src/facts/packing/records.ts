import type { Span } from '../../php/nodes.js';
import type {
  AccessorBody,
  AccessorFacts,
  CallFacts,
  CallSite,
  ClassFacts,
  ClassLayout,
  DeclaredType,
  FieldFacts,
  FieldLayout,
  FileHead,
  FunctionFacts,
  KeyedFacts,
  LiteralFacts,
  MentionFacts,
  NameContext,
  ObservationFacts,
  ParameterFacts,
  UseFacts,
} from '../facts.js';
import {
  boolean,
  flag,
  json,
  list,
  number,
  oneOf,
  optional,
  record,
  string,
  tuple,
  type,
  type Codec,
} from './codec.js';

/** The packed form of each record of the facts. */

type Member<Owner, Key extends keyof Owner> = NonNullable<Owner[Key]>;

const numbers = list(number);
const strings = list(string);
const numberPair = tuple(number, number);
const bounds = { start: number, end: number };
const span = record<Span>(bounds);
const spans = list(span);
const visibility = oneOf(['public', 'protected', 'private']);
const access = oneOf([
  'read',
  'write',
  'read-write',
  'indirect-write',
  'object-write',
  'reference',
  'unset',
  'isset',
  'argument',
]);
const declaredType = record<DeclaredType>({ ...bounds, ref: type });
const initial = record<Member<ParameterFacts, 'default'>>({ ...bounds, value: number, portable: boolean });
const marked = {
  line: number,
  ignored: flag,
  annotations: optional(strings),
  settings: optional(list(tuple(string, string, string))),
};

const fieldLayout = record<FieldLayout>({
  declaration: span,
  lead: number,
  doc: optional(span),
  modifiers: span,
  name: span,
  end: number,
  group: optional(json()),
  hooks: optional(span),
  attributes: flag,
  alone: flag,
});

const field = record<FieldFacts>({
  name: string,
  visibility,
  ...marked,
  setVisibility: optional(visibility),
  static: flag,
  readonly: flag,
  abstract: flag,
  type: optional(declaredType),
  docType: optional(type),
  default: optional(initial),
  promoted: optional(numberPair),
  hooks: optional(json()),
  layout: optional(fieldLayout),
});

const classLayout = record<ClassLayout>({
  start: number,
  body: span,
  anchor: number,
  firstMember: number,
  names: record<NameContext>({ namespace: string, imports: list(tuple(string, string)) }),
});

const classLike = record<ClassFacts>({
  name: string,
  form: oneOf(['class', 'interface', 'trait', 'enum']),
  ...marked,
  abstract: flag,
  final: flag,
  readonly: flag,
  parent: optional(string),
  interfaces: strings,
  traits: strings,
  adapted: optional(json()),
  fields: list(field),
  methods: numbers,
  constants: optional(list(tuple(string, number))),
  integers: optional(list(tuple(string, string))),
  hiddenConstants: optional(strings),
  templates: optional(strings),
  extended: optional(type),
  tagged: optional(list(tuple(string, type))),
  layout: optional(classLayout),
});

const construct = record<Member<AccessorBody, 'work'>>({ what: string, line: number });

const accessorBody = record<AccessorBody>({
  ...bounds,
  plain: optional(string),
  relays: flag,
  single: optional(record<Member<AccessorBody, 'single'>>({ ...bounds, target: optional(string) })),
  emptyReturns: list(record({ ...bounds, last: boolean })),
  returnsThis: flag,
  parentReturn: optional(span),
  returnsValue: flag,
  fallsThrough: flag,
  isEmpty: flag,
  methodOnly: optional(construct),
  work: optional(construct),
  lazy: optional(string),
  fills: optional(json()),
  parameterUses: optional(spans),
  comments: spans,
  verbatim: spans,
});

const accessor = record<AccessorFacts>({
  extent: span,
  start: number,
  doc: optional(span),
  attributes: optional(record<Member<AccessorFacts, 'attributes'>>({ ...bounds, count: number })),
  comments: spans,
  body: optional(accessorBody),
});

const parameter = record<ParameterFacts>({
  name: string,
  type: optional(declaredType),
  docType: optional(type),
  default: optional(initial),
  byReference: flag,
  assigned: optional(number),
  variadic: flag,
  attributes: optional(strings),
});

const functionLike = record<FunctionFacts>({
  form: oneOf(['script', 'function', 'method', 'hook', 'closure']),
  name: string,
  key: string,
  visibility: optional(visibility),
  parameters: list(parameter),
  returns: number,
  returnType: optional(declaredType),
  docReturn: optional(type),
  ...marked,
  class: optional(number),
  outer: optional(number),
  boundTo: optional(string),
  captured: optional(number),
  hasStaticVariables: flag,
  providers: optional(strings),
  static: flag,
  final: flag,
  abstract: flag,
  byReference: flag,
  templates: optional(strings),
  catchesErrors: flag,
  readsErrors: flag,
  catchesTypeErrors: flag,
  catchesWarnings: flag,
  firstCall: number,
  endCall: number,
  firstUse: number,
  endUse: number,
  always: optional(list(tuple(string, number, number))),
  escapesAt: optional(number),
  includes: flag,
  block: optional(span),
  accessor: optional(accessor),
});

const use = record<UseFacts>({
  name: string,
  computed: optional(number),
  receiver: number,
  static: flag,
  own: flag,
  access,
  argument: optional(numberPair),
  value: optional(number),
  scope: number,
  line: number,
  start: number,
});

const observation = record<ObservationFacts>({
  kind: oneOf([
    'ordering',
    'json',
    'walk',
    'vars',
    'foreach',
    'foreach-reference',
    'lazy-proxy',
    'cast',
    'column',
    'dump',
    'serialize',
    'serialized-text',
    'unserialize',
    'property-check',
    'reflect-property',
    'reflect-properties',
    'reflect-methods',
    'bare-instance',
    'double',
    'include',
    'unread',
  ]),
  value: number,
  by: string,
  name: optional(number),
  only: optional(strings),
  call: optional(number),
  scope: number,
  line: number,
});

export const head = record<FileHead>({
  error: optional(json()),
  strictTypes: flag,
  ignored: flag,
  catchesErrors: flag,
  bindsClosures: flag,
  trusted: optional(json()),
  classes: list(classLike),
  functions: list(functionLike),
  uses: list(use),
  observations: list(observation),
  globals: list(tuple(oneOf(['declared', 'named', 'top-level', 'exposed', 'escaped']), string, number)),
  aliases: list(tuple(string, string)),
});

const site = record<CallSite>({
  ...bounds,
  nameStart: number,
  open: number,
  access,
  argument: optional(numberPair),
  position: optional(oneOf(['statement', 'callee', 'closure'])),
  interpolated: flag,
  nullsafe: flag,
  checked: flag,
  followsSetter: flag,
  followsCall: flag,
  comments: flag,
  companions: optional(strings),
  nextCall: optional(string),
  chain: optional(json()),
  unwritable: flag,
  overtaken: optional(json()),
  quiet: flag,
  value: optional(record<Member<CallSite, 'value'>>({ ...bounds, loose: flag, verbatim: optional(spans) })),
  fluent: optional(json()),
});

export const call = record<CallFacts>({
  form: oneOf(['method', 'static', 'function', 'new', 'invoke']),
  name: string,
  target: number,
  args: numbers,
  labels: optional(json()),
  keyword: optional(oneOf(['self', 'static', 'parent'])),
  named: optional(oneOf(['callable', 'check', 'stub'])),
  computed: optional(number),
  scope: number,
  line: number,
  own: optional(number),
  site: optional(site),
  literals: optional(json()),
  result: optional(number),
  stub: optional(json()),
});

export const mention: Codec<MentionFacts> = tuple(
  oneOf(['string', 'code', 'own-call', 'argument-call', 'provider', 'declaration', 'unparsed']),
  string,
  number,
);

export const literals = record<LiteralFacts>({
  keys: list(tuple(string, number)),
  options: list(tuple(string, string, number)),
  strings: list(tuple(string, number)),
  words: strings,
  spellings: list(tuple(number, string, numbers)),
});

export const keyed: Codec<KeyedFacts[]> = list(tuple(number, strings));
