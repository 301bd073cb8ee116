import { cached } from '../base/maps.js';
import type { ObservationKind, Value } from '../facts/facts.js';
import { hasAccessorPrefix, partName } from '../facts/type-ref.js';
import { callsIn, isWrite, usesIn, type Call, type FunctionInfo, type SourceFile } from '../project/model.js';
import { namePatterns } from '../project/name-patterns.js';
import { parameterFor } from '../types/dispatch.js';
import type { Services } from './reach.js';

/** Something that a dependency does to an argument, or to the elements that lie `depth` arrays deep in it. */
export interface VendorUse {
  kind: ObservationKind | 'computed-call' | 'computed-use';
  depth: number;
  by: string;
  pattern: string;
  /** The dependency's file that does it. */
  file: SourceFile;
}

/** An argument of the project's that a dependency treats so. */
export interface VendorEscape extends VendorUse {
  call: Call;
  value: Value;
}

/** How many calls and fields deep an argument is followed. */
const FARTHEST = 4;
/** A test framework compares and prints both sides of an assertion alike. */
const TEST_FRAMEWORK = /^(?:PHPUnit|SebastianBergmann|Mockery|Prophecy|Pest|Codeception|Hamcrest)[\\_]/i;
/** What these do to an object depends on names and configuration, and the framework guards have exact rules for it. */
const KNOWN_FRAMEWORK =
  /^(?:Doctrine\\(?:ORM|Persistence)|Symfony\\Component\\(?:Form|PropertyAccess|Serializer|Validator|Workflow)|JMS\\Serializer|Twig)\\/;
const HOLDS_NO_OBJECT = new Set(['type', 'string', 'unknown', 'closure', 'arithmetic', 'serialized']);

/** Whether a term is the value being followed. */
type Origin = (file: SourceFile, value: Value) => boolean;

/**
 * Follows the project's arguments forwards into vendor code. A dependency that takes `mixed` may
 * encode the object, reflect on it, or call a getter that no interface declares.
 */
export class VendorEscapes {
  private readonly treatments = new Map<FunctionInfo, Map<string, VendorUse[]>>();
  private all: VendorEscape[] | undefined;

  constructor(
    private readonly services: Services,
    private readonly hasVendorCode: () => boolean,
  ) {}

  list(): VendorEscape[] {
    this.all ??= this.hasVendorCode()
      ? this.services.hierarchy.files.flatMap((file) => file.calls.flatMap((call) => this.at(call)))
      : [];
    return this.all;
  }

  private at(call: Call): VendorEscape[] {
    const {
      file,
      facts: { args },
    } = call;
    return args.flatMap((value, position) =>
      HOLDS_NO_OBJECT.has(file.kindOf(value))
        ? []
        : this.ofArgument(call, position, FARTHEST).map((treatment) => ({ ...treatment, call, value })),
    );
  }

  private ofArgument(call: Call, position: number, distance: number): VendorUse[] {
    const { functions } = this.services.inference.dispatch.settledTargets(call);
    return functions
      .filter(
        ({ file, owner, facts }) =>
          file.origin === 'vendor' &&
          ![TEST_FRAMEWORK, KNOWN_FRAMEWORK].some((known) => known.test(owner?.name ?? facts.name)),
      )
      .flatMap((callee) => {
        const parameter = parameterFor(callee, call, position);
        const index = parameter ? callee.facts.parameters.indexOf(parameter) : -1;
        const found = index < 0 ? [] : this.ofParameter(callee, index, distance);
        return shifted(found, Number(call.facts.labels?.[position] === '...') - Number(!!parameter?.variadic));
      });
  }

  private ofParameter(callee: FunctionInfo, index: number, distance: number): VendorUse[] {
    const known = cached(this.treatments, callee, () => new Map<string, VendorUse[]>());
    return cached(known, `${index} ${distance}`, () => {
      const scope = callee.file.functions.indexOf(callee);
      const isParameter: Origin = (file, value) => {
        const term = file.term(value);
        return term[0] === 'parameter' && term[1] === scope && term[2] === index;
      };
      return distinct(this.within(callee, isParameter, distance));
    });
  }

  private within(scope: FunctionInfo, origin: Origin, distance: number): VendorUse[] {
    const { file } = scope;
    const { hierarchy } = this.services;
    const found: VendorUse[] = [];
    const patterns = (name: Value | undefined): string[] =>
      name === undefined ? ['*'] : namePatterns(hierarchy, file, name);
    const add = (value: Value, kind: VendorUse['kind'], by: string, names: () => string[]): void => {
      for (const depth of depthsOf(file, value, origin)) {
        for (const pattern of names()) found.push({ kind, depth, by, pattern, file });
      }
    };
    for (const { kind, value, by, name, scope: position } of file.facts.observations) {
      if (isInside(file.functions[position], scope)) add(value, kind, by, () => patterns(name));
    }
    for (const call of callsIn(scope)) {
      const { form, name, computed, target, args } = call.facts;
      if (form === 'method' && (!name || hasAccessorPrefix(name))) {
        add(target, 'computed-call', 'a computed call in a dependency', () => (name ? [name] : patterns(computed)));
      }
      args.forEach((value, position) => {
        for (const depth of distance > 0 ? depthsOf(file, value, origin) : []) {
          found.push(...shifted(this.ofArgument(call, position, distance - 1), depth));
        }
      });
    }
    for (const use of usesIn(scope)) {
      const { name, computed, receiver, own, value } = use.facts;
      if (!own && !use.facts.static) {
        add(receiver, 'computed-use', 'a dependency that uses its properties', () =>
          name ? [name] : patterns(computed),
        );
      }
      const depths =
        own && name && isWrite(use) && value !== undefined && distance > 0 ? depthsOf(file, value, origin) : [];
      for (const depth of depths) found.push(...shifted(this.ofField(scope, name, distance - 1), depth));
    }
    return found;
  }

  /** What the class that stores an argument does with the field later. */
  private ofField({ owner }: FunctionInfo, name: string, distance: number): VendorUse[] {
    const isField: Origin = (file, value) => {
      const term = file.term(value);
      const use = term[0] === 'property' ? file.uses[term[1]]?.facts : undefined;
      return !!use?.own && use.name === name;
    };
    return [...(owner?.methods.values() ?? [])].flatMap((method) =>
      cached(
        cached(this.treatments, method, () => new Map<string, VendorUse[]>()),
        `$${name} ${distance}`,
        () =>
          usesIn(method).some(({ facts }) => facts.own && facts.name === name)
            ? distinct(this.within(method, isField, distance))
            : [],
      ),
    );
  }
}

function isInside(inner: FunctionInfo | undefined, outer: FunctionInfo): boolean {
  return (
    inner === outer || (inner?.facts.outer !== undefined && isInside(inner.file.functions[inner.facts.outer], outer))
  );
}

function shifted(treatments: VendorUse[], by: number): VendorUse[] {
  return by === 0 ? treatments : treatments.map((treatment) => ({ ...treatment, depth: treatment.depth + by }));
}

function distinct(treatments: VendorUse[]): VendorUse[] {
  return [
    ...new Map(
      treatments.map((treatment) => [`${treatment.kind} ${treatment.depth} ${treatment.pattern}`, treatment]),
    ).values(),
  ];
}

/** The depths within the origin at which the value lies; a negative one means that the value is an array around it. */
function depthsOf(file: SourceFile, start: Value, origin: Origin): number[] {
  const depths = new Set<number>();
  const seen = new Set<number>();
  const pending: [value: Value, depth: number][] = [[start, 0]];
  for (const [value, depth] of pending) {
    const term = file.term(value);
    if (Math.abs(depth) > 2 || seen.has(value * 8 + depth)) continue;
    seen.add(value * 8 + depth);
    if (origin(file, value)) depths.add(depth);
    switch (term[0]) {
      case 'union':
      case 'array':
      case 'tuple':
        for (const inner of term.slice(1) as Value[]) pending.push([inner, term[0] === 'union' ? depth : depth - 1]);
        break;
      case 'element':
      case 'offset':
      case 'item':
        pending.push([term[1], depth + 1]);
        break;
      case 'is':
        // A value that has passed for a class is used through that class's contract, and a scalar is no object.
        if (
          term[2].some(
            (part) => partName(part) === 'object' || (depth > 0 && ['array', 'iterable'].includes(partName(part))),
          )
        ) {
          pending.push([term[1], depth]);
        }
        break;
      case 'passed':
      case 'copy':
      case 'isNot':
      case 'documented':
      case 'classOf':
      case 'reflector':
      case 'reflected':
        pending.push([term[1], depth]);
        break;
      default:
    }
  }
  return [...depths];
}
