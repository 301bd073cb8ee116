import { append, cached } from '../base/maps.js';
import { builtinClassFile, builtinFunction } from '../facts/builtins/signatures.js';
import { standardInterfaceFile } from '../facts/builtins/standards.js';
import type { FileFacts } from '../facts/facts.js';
import { PackedFacts } from '../facts/packing/packed-facts.js';
import { emptyFacts } from '../facts/summary/state/recorder.js';
import { lower, shortName } from '../facts/type-ref.js';
import { LinkedClass } from './class-info.js';
import { functionInfo, type ClassInfo, type FunctionInfo, type SourceFile } from './model.js';
import { ANONYMOUS_IN, type ProjectInput, type SummarisedFile } from './project-input.js';
import { PackedSourceFile } from './source-file.js';

function namespaceOf(key: string): string {
  return key.slice(0, key.lastIndexOf('\\') + 1);
}

/** Finds classes and functions by name, in the project, then in PHP itself, then in vendor code. */
export class Hierarchy {
  readonly files: SourceFile[];
  /** The vendor files that declare ancestors of the project's classes. */
  readonly inheritedFiles: SourceFile[];
  /** The project's own classes, by file and position. */
  readonly classes: ClassInfo[];
  private readonly declared = new Map<string, ClassInfo[]>();
  private readonly aliases = new Map<string, string>();
  private readonly foreign = new Map<string, ClassInfo>();
  private readonly functions = new Map<string, FunctionInfo[]>();
  private readonly vendorFiles = new Map<string, SourceFile>();
  private readonly namespaces = new Set<string>(['']);
  private readonly linking = new Set<ClassInfo>();
  private termCount = 0;
  private readonly nowhere = this.open('', 'builtin', PackedFacts.of(emptyFacts()));
  private readonly matching = new Map<string, ClassInfo[]>();
  private readonly resolved = new Map<string, ClassInfo>();
  private readonly resolvedParts = new Map<string, ClassInfo>();
  private classNames: string[] | undefined;

  constructor(private readonly input: ProjectInput) {
    this.files = input.files.map(({ path, packed }) => this.open(path, 'project', packed));
    this.classes = this.files.flatMap((file) => file.classes);
    for (const file of this.files) this.declareAliasesAndFunctions(file);
    for (const declaration of this.classes) this.declareClass(declaration);
    for (const [key, declarations] of this.declared) this.pairTwins(key, declarations);
    for (const declaration of this.classes) this.link(declaration);
    for (const declaration of this.classes) listAsDescendant(declaration);
    this.inheritedFiles = [...this.vendorFiles.values()];
  }

  /** The class of that full name, or a `missing` stand-in. `file` is where the name is written. */
  resolve(name: string, file?: SourceFile): ClassInfo {
    const anonymous = file && anonymousClass(file, name);
    const found = anonymous ?? this.resolved.get(name) ?? this.lookUp(name);
    if (!found.linked) this.link(found);
    return found;
  }

  /** Like `resolve`, for a name with its leading backslash, as types have it. */
  named(part: string): ClassInfo {
    const known = this.resolvedParts.get(part);
    if (known) return known;
    const found = this.resolve(part.slice(1));
    this.resolvedParts.set(part, found);
    return found;
  }

  /** The classes that one of a dependency's heirs stands for. */
  heirsNamed(name: string): ClassInfo[] {
    if (!name.startsWith(ANONYMOUS_IN)) return [this.resolve(name)];
    const around = this.resolve(name.slice(ANONYMOUS_IN.length) || name);
    return around.missing ? [around] : around.file.classes.filter(({ key }) => key.startsWith('class@'));
  }

  /** The project's class of that name, without looking anywhere else. */
  projectClass(name: string): ClassInfo | undefined {
    return this.declared.get(lower(name.startsWith('\\') ? name.slice(1) : name))?.[0];
  }

  /** A missing class in one of the project's own namespaces is most likely a name that lacks its import. */
  isMisspelt(type: ClassInfo): boolean {
    return type.missing && this.namespaces.has(namespaceOf(type.key));
  }

  /** The declarations that a call's lower-case name can mean. */
  functionsNamed(name: string): FunctionInfo[] {
    return this.functions.get(name) ?? cached(this.functions, name, () => this.lookUpFunctions(name));
  }

  private declareAliasesAndFunctions(file: SourceFile): void {
    for (const [original, alias] of file.facts.aliases) this.aliases.set(lower(alias), original);
    for (const declaration of file.functions) {
      if (declaration.facts.form === 'function') append(this.functions, declaration.facts.key, declaration);
    }
  }

  private declareClass(declaration: ClassInfo): void {
    if (isAnonymous(declaration.facts.name)) return;
    append(this.declared, declaration.key, declaration);
    this.namespaces.add(namespaceOf(declaration.key));
  }

  /** A name can be declared several times, and be an alias of another class as well. */
  private pairTwins(key: string, declarations: ClassInfo[]): void {
    const original = this.aliases.get(key);
    const aliased = original === undefined ? [] : (this.declared.get(lower(original)) ?? []);
    if (declarations.length + aliased.length <= 1) return;
    for (const declaration of declarations) {
      declaration.twins = [...declarations, ...aliased].filter((other) => other !== declaration);
    }
  }

  /** PHP falls back to the global function where a namespace has none of the name. */
  private lookUpFunctions(name: string): FunctionInfo[] {
    const global = shortName(name);
    if (name === global) {
      const builtin = builtinFunction(name);
      if (builtin) return [functionInfo(this.nowhere, builtin, undefined)];
    } else {
      const fallback = this.functionsNamed(global);
      if (fallback.length > 0) return fallback;
    }
    const file = this.input.vendor.functionFile(name);
    if (!file) return [];
    return this.vendorFile(file).functions.filter(({ facts }) => facts.form === 'function' && facts.key === name);
  }

  private lookUp(name: string): ClassInfo {
    const key = lower(name);
    const originalKey = lower(this.aliases.get(key) ?? '');
    const own = this.declared.get(key) ?? this.declared.get(originalKey);
    const found = own?.[0] ?? cached(this.foreign, key, () => this.foreignClass(name, [key, originalKey]));
    this.resolved.set(name, found);
    return found;
  }

  private foreignClass(name: string, keys: string[]): ClassInfo {
    const file = this.foreignFile(name);
    return file?.classes.find((candidate) => keys.includes(candidate.key)) ?? this.standIn(name);
  }

  private foreignFile(name: string): SourceFile | undefined {
    const key = lower(name);
    const builtin = builtinClassFile(key);
    if (builtin) return this.builtinFile(builtin);
    const installed = this.input.vendor.classFile(this.aliases.get(key) ?? name);
    if (installed) return this.vendorFile(installed);
    const standard = standardInterfaceFile(key);
    return standard && this.builtinFile(standard);
  }

  private standIn(name: string): ClassInfo {
    return new LinkedClass(
      this.nowhere,
      { name, form: 'class', line: 0, interfaces: [], traits: [], fields: [], methods: [] },
      true,
    );
  }

  private builtinFile(facts: FileFacts): SourceFile {
    return this.open('PHP', 'builtin', PackedFacts.of(facts));
  }

  private vendorFile({ path, packed }: SummarisedFile): SourceFile {
    return cached(this.vendorFiles, path, () => this.open(path, 'vendor', packed));
  }

  private open(path: string, origin: SourceFile['origin'], packed: PackedFacts): SourceFile {
    const file = new PackedSourceFile(path, origin, packed, this.termCount);
    this.termCount += file.packed.termCount;
    return file;
  }

  private link(declaration: ClassInfo): void {
    if (declaration.linked) return;
    declaration.linked = true;
    this.linking.add(declaration);
    const { parent, traits, interfaces, form } = declaration.facts;
    const implicit = form === 'enum' ? ['UnitEnum'] : [];
    declaration.parent = parent === undefined ? undefined : this.inherit(declaration, parent);
    declaration.traits = traits.map((name) => this.useTrait(declaration, name));
    declaration.interfaces = [...interfaces, ...implicit].map((name) => this.inherit(declaration, name));
    this.linking.delete(declaration);
  }

  private useTrait(user: ClassInfo, name: string): ClassInfo {
    const { facts, missing } = this.resolve(name);
    return facts.form === 'trait' || missing ? this.inherit(user, name) : this.standIn(name);
  }

  /** PHP refuses an inheritance cycle; here the edge that would close it leads to a missing class. */
  private inherit(heir: ClassInfo, name: string): ClassInfo {
    const found = this.resolve(name);
    const ancestor = this.linking.has(found) ? this.standIn(name) : found;
    const twins = ancestor.twins.filter((twin) => !this.linking.has(twin));
    for (const version of [ancestor, ...twins]) {
      this.link(version);
      for (const further of version.ancestors) heir.ancestors.add(further);
    }
    return ancestor;
  }
}

function isAnonymous(name: string): boolean {
  return name.startsWith('class@');
}

function anonymousClass(file: SourceFile, name: string): ClassInfo | undefined {
  return isAnonymous(name) ? file.classes.find(({ facts }) => facts.name === name) : undefined;
}

function listAsDescendant(declaration: ClassInfo): void {
  for (const ancestor of declaration.ancestors) {
    if (ancestor !== declaration) ancestor.descendants.push(declaration);
  }
}
