import { append, cached } from '../base/maps.js';
import { builtinClassFile, builtinFunction } from '../facts/builtins/signatures.js';
import { standardInterfaceFile } from '../facts/builtins/standards.js';
import { PackedFacts } from '../facts/packing/packed-facts.js';
import { emptyFacts } from '../facts/summary/state/recorder.js';
import { lower, shortName } from '../facts/type-ref.js';
import { LinkedClass } from './class-info.js';
import { functionInfo, type ClassInfo, type FunctionInfo, type SourceFile } from './model.js';
import { matcherFor } from './name-patterns.js';
import type { ProjectInput, SummarisedFile } from './project-input.js';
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
    for (const file of this.files) {
      for (const [original, alias] of file.facts.aliases) this.aliases.set(lower(alias), original);
      for (const declaration of file.functions) {
        if (declaration.facts.form === 'function') append(this.functions, declaration.facts.key, declaration);
      }
    }
    for (const declaration of this.classes.filter(({ facts }) => !facts.name.startsWith('class@'))) {
      const { key } = declaration;
      append(this.declared, key, declaration);
      this.namespaces.add(namespaceOf(key));
    }
    for (const [key, twins] of this.declared) {
      const alias = this.aliases.get(key);
      const others = alias === undefined ? [] : (this.declared.get(lower(alias)) ?? []);
      if (twins.length + others.length > 1) {
        for (const declaration of twins) {
          declaration.twins = [...twins, ...others].filter((other) => other !== declaration);
        }
      }
    }
    for (const declaration of this.classes) this.link(declaration);
    for (const declaration of this.classes) {
      for (const ancestor of declaration.ancestors) {
        if (ancestor !== declaration) ancestor.descendants.push(declaration);
      }
    }
    this.inheritedFiles = [...this.vendorFiles.values()];
  }

  /** The class of that full name, or a `missing` stand-in. `file` is where the name is written. */
  resolve(name: string, file?: SourceFile): ClassInfo {
    const anonymous =
      file && name.startsWith('class@') ? file.classes.find((candidate) => candidate.facts.name === name) : undefined;
    let found = anonymous ?? this.resolved.get(name);
    if (!found) this.resolved.set(name, (found = this.lookUp(name)));
    if (!found.linked) this.link(found);
    return found;
  }

  /** Like `resolve`, for a name with its leading backslash, as types have it. */
  named(part: string): ClassInfo {
    let found = this.resolvedParts.get(part);
    if (!found) this.resolvedParts.set(part, (found = this.resolve(part.slice(1))));
    return found;
  }

  /** The project's class of that name, without looking anywhere else. */
  projectClass(name: string): ClassInfo | undefined {
    return this.declared.get(lower(name.startsWith('\\') ? name.slice(1) : name))?.[0];
  }

  /** The project's classes whose full name matches, with `*` for any text. */
  classesLike(pattern: string): ClassInfo[] {
    return cached(this.matching, pattern, () => {
      const names = (this.classNames ??= this.classes.map(({ facts }) => facts.name));
      const matches = matcherFor(pattern);
      return this.classes.filter((_, position) => matches(names[position] as string));
    });
  }

  /** A missing class in one of the project's own namespaces is most likely a name that lacks its import. */
  isMisspelt(type: ClassInfo): boolean {
    return type.missing && this.namespaces.has(namespaceOf(type.key));
  }

  /** The declarations that a call's lower-case name can mean. */
  functionsNamed(name: string): FunctionInfo[] {
    const global = shortName(name);
    return cached(this.functions, name, () => {
      const builtin = name === global ? builtinFunction(name) : undefined;
      if (builtin) return [functionInfo(this.nowhere, builtin, undefined)];
      const fallback = name === global ? [] : this.functionsNamed(global);
      if (fallback.length > 0) return fallback;
      const file = this.input.vendor.functionFile(name);
      return file
        ? this.vendorFile(file).functions.filter(({ facts }) => facts.form === 'function' && facts.key === name)
        : [];
    });
  }

  private lookUp(name: string): ClassInfo {
    const key = lower(name);
    const own = this.declared.get(key)?.[0] ?? this.declared.get(lower(this.aliases.get(key) ?? ''))?.[0];
    return (
      own ??
      cached(this.foreign, key, () => {
        const builtin = builtinClassFile(key);
        const summary = builtin ? undefined : this.input.vendor.classFile(this.aliases.get(key) ?? name);
        const known = builtin ?? (summary ? undefined : standardInterfaceFile(key));
        const file = known ? this.open('PHP', 'builtin', PackedFacts.of(known)) : summary && this.vendorFile(summary);
        const wanted = [key, lower(this.aliases.get(key) ?? '')];
        return file?.classes.find((candidate) => wanted.includes(candidate.key)) ?? this.standIn(name);
      })
    );
  }

  private standIn(name: string): ClassInfo {
    return new LinkedClass(
      this.nowhere,
      { name, form: 'class', line: 0, interfaces: [], traits: [], fields: [], methods: [] },
      true,
    );
  }

  private vendorFile({ path, packed }: SummarisedFile): SourceFile {
    return cached(this.vendorFiles, path, () => this.open(path, 'vendor', packed));
  }

  private open(path: string, origin: SourceFile['origin'], packed: PackedFacts): SourceFile {
    const file = new PackedSourceFile(path, origin, packed, this.termCount);
    this.termCount += file.packed.termCount;
    return file;
  }

  /** PHP refuses an inheritance cycle; here the edge that would close it leads to a missing class. */
  private link(declaration: ClassInfo): void {
    if (declaration.linked) return;
    declaration.linked = true;
    this.linking.add(declaration);
    const above = (name: string): ClassInfo => {
      const found = this.resolve(name);
      const ancestor = this.linking.has(found) ? this.standIn(name) : found;
      for (const version of [ancestor, ...ancestor.twins.filter((twin) => !this.linking.has(twin))]) {
        this.link(version);
        for (const further of version.ancestors) declaration.ancestors.add(further);
      }
      return ancestor;
    };
    const { parent, traits, interfaces, form } = declaration.facts;
    declaration.parent = parent === undefined ? undefined : above(parent);
    declaration.traits = traits.map((name) =>
      this.resolve(name).facts.form === 'trait' || this.resolve(name).missing ? above(name) : this.standIn(name),
    );
    declaration.interfaces = [...interfaces, ...(form === 'enum' ? ['UnitEnum'] : [])].map(above);
    this.linking.delete(declaration);
  }
}
