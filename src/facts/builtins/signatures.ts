import { createRequire } from 'node:module';
import { cached } from '../../base/maps.js';
import {
  UNKNOWN,
  type ClassFacts,
  type FieldFacts,
  type FileFacts,
  type FunctionFacts,
  type ParameterFacts,
} from '../facts.js';
import { emptyFacts, emptyFunction } from '../summary/state/recorder.js';
import { lower, type TypeRef } from '../type-ref.js';
import type table from './signatures.json';

type Table = Record<keyof typeof table, Record<string, string>>;

let loaded: Table | undefined;

function signatures(): Table {
  return (loaded ??= createRequire(import.meta.url)('./signatures.json') as Table);
}

function entry(section: keyof Table, key: string): string | undefined {
  const entries = signatures()[section];
  return Object.hasOwn(entries, key) ? entries[key] : undefined;
}

const KEYWORD =
  /^(?:int|float|string|bool|true|false|null|void|never|array|iterable|callable|object|mixed|static|self)$/;

function typeRef(text: string): TypeRef {
  const parts = text.startsWith('?') ? [text.slice(1), 'null'] : text.split('|');
  return parts.map((part) => (KEYWORD.test(part) ? part : `\\${part}`));
}

function declared(text: string | undefined): ParameterFacts['type'] {
  return text ? { start: 0, end: 0, ref: typeRef(text) } : undefined;
}

/** Written `type&...name`, where `type&` stands only for a reference and `...` only for a variadic. */
function parameterFacts(text: string): ParameterFacts {
  const [, type, variadic, name = ''] = /^(?:(.*)&)?(\.\.\.)?(.*)$/.exec(text) ?? [];
  return {
    name,
    type: declared(type),
    byReference: type !== undefined || undefined,
    variadic: !!variadic || undefined,
  };
}

/** Parameters are listed only for a function that takes one by reference. */
function signature(name: string, parameterList = '', result = ''): FunctionFacts {
  const parameters = parameterList.split(',').filter(Boolean).map(parameterFacts);
  return Object.assign(emptyFunction('function', name, 0), {
    parameters,
    returnType: declared(result),
    returns: UNKNOWN,
  });
}

const functions = new Map<string, FunctionFacts>();

/** One of PHP's own functions, by its lower-case name. */
export function builtinFunction(name: string): FunctionFacts | undefined {
  const known = functions.get(name);
  if (known) return known;
  const text = entry('functions', name);
  if (text !== undefined) functions.set(name, signature(name, ...text.split(':')));
  return functions.get(name);
}

/** Whether one of PHP's own functions has a parameter for any object or for a callable. */
export function takesObjects(name: string): boolean {
  return entry('takers', name) !== undefined;
}

export function isBuiltinClass(key: string): boolean {
  return entry('classes', key) !== undefined;
}

let methodKeys: Set<string> | undefined;

/** Whether any of PHP's own classes has a method of this lower-case name. */
export function isBuiltinMethod(key: string): boolean {
  const keysIn = (text: string): string[] =>
    text
      .slice(text.lastIndexOf(';') + 1)
      .split(' ')
      .map((method) => lower(method.split(':')[0] ?? ''));
  methodKeys ??= new Set(Object.values(signatures().classes).flatMap(keysIn));
  return methodKeys.has(key);
}

export function builtinConstantType(name: string): string | undefined {
  return entry('constants', name);
}

/** Reflection tells that these return arrays, but not of what. */
const ELEMENTS = new Map(
  Object.entries({
    'ReflectionFunctionAbstract::getParameters': 'ReflectionParameter',
    'ReflectionFunctionAbstract::getAttributes': 'ReflectionAttribute',
    'ReflectionClass::getAttributes': 'ReflectionAttribute',
    'ReflectionClass::getInterfaces': 'ReflectionClass',
    'ReflectionClass::getMethods': 'ReflectionMethod',
    'ReflectionClass::getProperties': 'ReflectionProperty',
    'ReflectionClass::getReflectionConstants': 'ReflectionClassConstant',
    'ReflectionClass::getTraits': 'ReflectionClass',
    'ReflectionIntersectionType::getTypes': 'ReflectionType',
    'ReflectionParameter::getAttributes': 'ReflectionAttribute',
    'ReflectionProperty::getAttributes': 'ReflectionAttribute',
    'ReflectionUnionType::getTypes': 'ReflectionType',
  }),
);

/** One of PHP's own classes, by its lower-case name, as if a file declared it. */
export function builtinClassFile(key: string): FileFacts | undefined {
  const text = entry('classes', key);
  return text === undefined ? undefined : classFile(text);
}

export function interfaceFile(name: string, parents: string[], methods: string[]): FileFacts {
  return classFile([name, 'interface', '', parents.join(' '), '', methods.join(' ')].join(';'));
}

function classFile(text: string): FileFacts {
  const [name = '', form, parent, ...lists] = text.split(';');
  const [interfaces = [], properties = [], methods = []] = lists.map((list) => list.split(' ').filter(Boolean));
  const facts = emptyFacts();
  facts.functions = methods.map((method) => methodFacts(method, name, form === 'interface'));
  const declaration: ClassFacts = {
    name,
    line: 0,
    form: form === 'interface' ? 'interface' : 'class',
    final: form === 'final' || undefined,
    parent: parent || undefined,
    interfaces,
    traits: [],
    fields: properties.map(fieldFacts),
    methods: methods.map((_, position) => position),
  };
  facts.classes.push(declaration);
  return facts;
}

function methodFacts(text: string, className: string, isAbstract: boolean): FunctionFacts {
  const [name = '', parameters, result] = text.split(':');
  const element = ELEMENTS.get(`${className}::${name}`);
  return {
    ...signature(name, parameters, result),
    docReturn: element ? [['array', [`\\${element}`]]] : undefined,
    form: 'method',
    class: 0,
    visibility: 'public',
    abstract: isAbstract || undefined,
  };
}

function fieldFacts(text: string): FieldFacts {
  const [name = '', visibility, type] = text.split(':');
  if (visibility !== 'public' && visibility !== 'protected' && visibility !== 'private') {
    throw new Error(`signatures.json gives no visibility in "${text}"`);
  }
  return { name, line: 0, visibility, type: declared(type) };
}

/** The names of PHP's own classes that declare a method of this lower-case name. */
export function builtinClassesWith(key: string): string[] {
  return cached(declarers, key, () => findDeclarers(key));
}

const declarers = new Map<string, string[]>();

function findDeclarers(key: string): string[] {
  const { classes } = (loaded ??= createRequire(import.meta.url)('./signatures.json') as Table);
  const declaration = new RegExp(`[; ]${key}:[^;]*$`, 'i');
  return Object.values(classes).flatMap((text) => (declaration.test(text) ? text.slice(0, text.indexOf(';')) : []));
}
