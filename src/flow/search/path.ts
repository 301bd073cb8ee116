import type { Location } from '../../base/location.js';
import type { Value } from '../../facts/facts.js';
import { locate, type ClassInfo, type FunctionInfo, type Use } from '../../project/model.js';
import { argumentsFor } from '../../types/dispatch.js';
import type { Inference } from '../../types/inference.js';
import { keptTargets } from '../../types/memos.js';
import { mayBe, type Type } from '../../types/type.js';
import type { Passage, Step } from './step.js';

/** A value, with the call or the use through which it goes on. */
type Hop = Pick<Step<unknown>, 'file' | 'value' | 'passage'>;

const MOST_HOPS = 40;

/** The places between an object and its sink. Few paths are ever shown, so they are worked out when they are read. */
export class Path implements Iterable<Location> {
  constructor(
    private readonly inference: Inference,
    private readonly owner: ClassInfo,
    private readonly origin: Step<{ location: Location }>,
  ) {}

  *[Symbol.iterator](): Iterator<Location> {
    const end = this.origin.sink.location;
    const hops = this.hopsBefore(this.origin);
    for (let step: Step<unknown> | undefined = this.origin; step; step = step.previous) hops.push(step);
    const places = hops.flatMap(placesOf);
    const construction = constructionOf(hops[0] ?? this.origin, places[0] ?? end);
    if (construction) places.unshift(construction);
    for (const [position, place] of places.entries()) {
      const next = places[position + 1] ?? end;
      if (place.line > 0 && (place.path !== next.path || place.line !== next.line)) yield place;
    }
  }

  /** A search stops where inference knows the type. This is the way by which inference came to know it. */
  private hopsBefore(start: Hop): Hop[] {
    const hops: Hop[] = [];
    const isNew = ({ file, value }: Hop): boolean => !hops.some((hop) => hop.file === file && hop.value === value);
    for (let last = start; hops.length < MOST_HOPS;) {
      const source = this.sourcesOf(last).find((hop) => isNew(hop) && this.isKnownToHold(hop));
      if (!source) break;
      hops.push(source);
      last = source;
    }
    return hops.reverse();
  }

  /** It asks inference nothing new, since the order of the questions can decide an answer. */
  private isKnownToHold({ file, value }: Hop): boolean {
    const holds = ({ atoms, element }: Type): boolean =>
      atoms.some((atom) => mayBe(atom, this.owner)) || (element !== undefined && holds(element));
    return this.inference.isSettled(file, value) && holds(this.inference.of(file, value));
  }

  private sourcesOf({ file, value }: Hop): Hop[] {
    const term = file.term(value);
    const local = (inner: Value): Hop => ({ file, value: inner, passage: undefined });
    switch (term[0]) {
      case 'union':
      case 'array':
      case 'tuple': {
        const [, ...operands] = term;
        return operands.map(local);
      }
      case 'passed':
      case 'is':
      case 'isNot':
      case 'documented':
      case 'copy':
      case 'element':
      case 'offset':
      case 'item':
        return [local(term[1])];
      case 'parameter':
        return this.argumentsOf(file.functions[term[1]], term[2]);
      case 'result': {
        const call = file.call(term[1]);
        const callees = keptTargets(call)?.functions ?? [];
        return callees.map((callee) => ({ file: callee.file, value: callee.facts.returns, passage: undefined }));
      }
      case 'property':
        return ownWritesBefore(file.uses[term[1]]);
      default:
        return [];
    }
  }

  private argumentsOf(target: FunctionInfo | undefined, position: number): Hop[] {
    const parameter = target?.facts.parameters[position];
    const callers = target ? this.inference.dispatch.knownCallers(target) : [];
    return callers.flatMap((call) =>
      argumentsFor(call, parameter, position).map(([value]) => ({ file: call.file, value, passage: call })),
    );
  }
}

/** The writes of the class to a field that it reads. */
function ownWritesBefore(read: Use | undefined): Hop[] {
  const namesakes = read?.facts.own ? read.scope.owner?.ownUses?.get(read.facts.name) : undefined;
  return (namesakes ?? []).flatMap((use) => {
    const { value } = use.facts;
    return value === undefined ? [] : [{ file: use.file, value, passage: use }];
  });
}

function placesOf(hop: Hop): Location[] {
  return [receiverOf(hop), hop.passage].flatMap((place) => (place ? [locate(place)] : []));
}

/** Where the value is received, if its term has a place. */
function receiverOf({ file, value }: Hop): Passage | FunctionInfo | undefined {
  const term = file.term(value);
  switch (term[0]) {
    case 'result':
      return file.call(term[1]);
    case 'property':
      return file.uses[term[1]];
    case 'parameter':
      return file.functions[term[1]];
    default:
      return undefined;
  }
}

/** All instances of a class share one term in a file, so this takes the last `new` before the next place. */
function constructionOf({ file, value }: Hop, next: Location): Location | undefined {
  const term = file.term(value);
  if (term[0] !== 'new') return undefined;
  const constructions = file.calls.filter(({ facts }) => facts.form === 'new' && facts.target === term[1]);
  const before = constructions.findLast(({ facts }) => next.path === file.path && facts.line <= next.line);
  const construction = before ?? constructions[0];
  return construction && locate(construction);
}
