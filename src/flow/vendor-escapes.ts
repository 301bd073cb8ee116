import { cached } from '../base/maps.js';
import type { ObservationKind, Term, Value } from '../facts/facts.js';
import { hasAccessorPrefix } from '../facts/type-ref.js';
import { callsIn, isWrite, usesIn, type Call, type FunctionInfo, type SourceFile, type Use } from '../project/model.js';
import type { Vendor } from '../project/project-input.js';
import { parameterFor } from '../types/dispatch.js';
import { depthsOf, type Origin } from './depths.js';
import { namesOf } from './names.js';
import { isInside } from './scopes.js';
import type { Services } from './services.js';

/** Something that a dependency does to an argument, or to the elements that lie `depth` arrays deep in it. */
interface VendorUse {
  kind: ObservationKind | 'computed-call' | 'computed-use';
  depth: number;
  by: string;
  pattern: string;
  /** The dependency's file that does it. */
  file: SourceFile;
}

/** An argument of the project's that a dependency uses so. */
export interface VendorEscape extends VendorUse {
  call: Call;
  value: Value;
}

/** How many calls and fields deep an argument is followed. */
const FARTHEST = 4;
const HOLDS_NO_OBJECT = new Set<Term[0]>(['type', 'string', 'unknown', 'closure', 'arithmetic', 'serialized']);

/**
 * Follows the project's arguments forwards into vendor code. A dependency that takes `mixed` may
 * encode the object, reflect on it, or call a getter that no interface declares.
 */
export class VendorEscapes {
  private readonly uses = new Map<FunctionInfo, Map<string, VendorUse[]>>();
  private all: VendorEscape[] | undefined;

  /** `modelled` matches the names of the dependencies that are not followed, since a framework speaks for them. */
  constructor(
    private readonly services: Services,
    private readonly vendor: Vendor,
    private readonly modelled: readonly RegExp[],
  ) {}

  /** The files that have an escape, once they are listed. */
  get paths(): string[] | undefined {
    return this.all && [...new Set(this.all.map(({ call }) => call.file.path))];
  }

  /** `paths` are the only files that can have one, where that is known. */
  list(paths: readonly string[] | undefined): VendorEscape[] {
    if (this.all) return this.all;
    const known = paths && new Set(paths);
    const files = this.services.hierarchy.files.filter(({ path }) => known?.has(path) ?? true);
    this.all = this.vendor.isEmpty() ? [] : files.flatMap((file) => this.escapesIn(file));
    return this.all;
  }

  private escapesIn(file: SourceFile): VendorEscape[] {
    const escapes: VendorEscape[] = [];
    for (const call of file.calls) {
      for (const [position, value] of call.facts.args.entries()) {
        if (HOLDS_NO_OBJECT.has(file.kindOf(value))) continue;
        for (const use of this.ofArgument(call, position, FARTHEST)) escapes.push({ ...use, call, value });
      }
    }
    return escapes;
  }

  private mayNameAccessor(key: string): boolean {
    return hasAccessorPrefix(key) || !!this.services.catalogue.methods.get(key)?.some(({ facts }) => facts.accessor);
  }

  private isFollowed({ file, owner, facts }: FunctionInfo): boolean {
    return file.origin === 'vendor' && !this.modelled.some((pattern) => pattern.test(owner?.name ?? facts.name));
  }

  private ofArgument(call: Call, position: number, distance: number): VendorUse[] {
    const { functions } = this.services.inference.dispatch.settledTargets(call);
    return functions.flatMap((callee) => {
      const parameter = this.isFollowed(callee) ? parameterFor(callee, call, position) : undefined;
      if (!parameter) return [];
      const uses = this.ofParameter(callee, callee.facts.parameters.indexOf(parameter), distance);
      const isSpread = call.facts.labels?.[position] === '...';
      return shifted(uses, Number(isSpread) - Number(!!parameter.variadic));
    });
  }

  private ofParameter(callee: FunctionInfo, position: number, distance: number): VendorUse[] {
    return this.remembered(callee, `${position} ${distance}`, () => {
      const scope = callee.file.functions.indexOf(callee);
      const isParameter: Origin = (term) => term[0] === 'parameter' && term[1] === scope && term[2] === position;
      return this.within(callee, isParameter, distance);
    });
  }

  /** What the class that stores an argument does with the field later. */
  private ofField({ owner }: FunctionInfo, name: string, distance: number): VendorUse[] {
    const isOfField = (use: Use | undefined): boolean => !!use?.facts.own && use.facts.name === name;
    return [...(owner?.methods.values() ?? [])].flatMap((method) =>
      this.remembered(method, `$${name} ${distance}`, () => {
        const isField: Origin = (term) => term[0] === 'property' && isOfField(method.file.uses[term[1]]);
        return usesIn(method).some(isOfField) ? this.within(method, isField, distance) : [];
      }),
    );
  }

  private remembered(scope: FunctionInfo, key: string, find: () => VendorUse[]): VendorUse[] {
    const known = cached(this.uses, scope, () => new Map<string, VendorUse[]>());
    return cached(known, key, () => distinct(find()));
  }

  private within(scope: FunctionInfo, origin: Origin, distance: number): VendorUse[] {
    const { file } = scope;
    const found: VendorUse[] = [];
    const add = (value: Value, kind: VendorUse['kind'], by: string, name: string, computed?: Value): void => {
      for (const depth of depthsOf(file, value, origin)) {
        const patterns = name ? [name] : namesOf(this.services, file, computed);
        for (const pattern of patterns) found.push({ kind, depth, by, pattern, file });
      }
    };
    const follow = (value: Value, further: () => VendorUse[]): void => {
      if (distance === 0) return;
      for (const depth of depthsOf(file, value, origin)) found.push(...shifted(further(), depth));
    };

    for (const { kind, value, by, name, scope: position } of file.facts.observations) {
      if (isInside(file.functions[position], scope)) add(value, kind, by, '', name);
    }
    for (const call of callsIn(scope)) {
      const { form, name, computed, target, args } = call.facts;
      const mayBeAccessor = form === 'method' && (!name || this.mayNameAccessor(name));
      if (mayBeAccessor) add(target, 'computed-call', 'a computed call in a dependency', name, computed);
      args.forEach((value, position) => follow(value, () => this.ofArgument(call, position, distance - 1)));
    }
    for (const use of usesIn(scope)) {
      const { name, computed, receiver, own, value } = use.facts;
      const isForeign = !own && !use.facts.static;
      if (isForeign) add(receiver, 'computed-use', 'a dependency that uses its properties', name, computed);
      const isStored = own && name && isWrite(use) && value !== undefined;
      if (isStored) follow(value, () => this.ofField(scope, name, distance - 1));
    }
    return found;
  }
}

function shifted(uses: VendorUse[], by: number): VendorUse[] {
  return by === 0 ? uses : uses.map((use) => ({ ...use, depth: use.depth + by }));
}

function distinct(uses: VendorUse[]): VendorUse[] {
  const byEffect = new Map(uses.map((use) => [`${use.kind} ${use.depth} ${use.pattern} ${use.file.path}`, use]));
  return [...byEffect.values()];
}
