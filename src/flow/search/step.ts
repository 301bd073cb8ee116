import type { Location } from '../../base/location.js';
import type { Value } from '../../facts/facts.js';
import { locate, type Call, type SourceFile, type Use } from '../../project/model.js';
import type { Demand } from './demand.js';

/** A call or a use of a property, through which a value passes. */
export type Passage = Call | Use;

/** One value that a search has come to, on its way back from a sink. */
export interface Step<Sink> {
  file: SourceFile;
  value: Value;
  demand: Demand;
  sink: Sink;
  /** The step before, which is nearer to the sink. */
  previous: Step<Sink> | undefined;
  passage: Passage | undefined;
  /** This step or one before it is a guess. */
  guessed: boolean;
}

/** The places between an object and its sink. Few paths are ever shown, so they are worked out when they are read. */
export class Path implements Iterable<Location> {
  constructor(
    private readonly origin: Step<unknown>,
    private readonly end: Location,
  ) {}

  *[Symbol.iterator](): Iterator<Location> {
    const places: Location[] = [];
    for (let step: Step<unknown> | undefined = this.origin; step; step = step.previous) {
      const source = sourceOf(step);
      if (source) places.push(source);
      if (step.passage) places.push(locate(step.passage));
    }
    const construction = constructionOf(this.origin, places[0] ?? this.end);
    if (construction) places.unshift(construction);
    for (const [position, place] of places.entries()) {
      const next = places[position + 1] ?? this.end;
      if (place.line > 0 && (place.path !== next.path || place.line !== next.line)) yield place;
    }
  }
}

/** Where the step's value is received, if its term has a place. */
function sourceOf({ file, value }: Step<unknown>): Location | undefined {
  const term = file.term(value);
  switch (term[0]) {
    case 'result':
      return locate(file.call(term[1]));
    case 'property': {
      const use = file.uses[term[1]];
      return use && locate(use);
    }
    case 'parameter': {
      const receiver = file.functions[term[1]];
      return receiver && locate(receiver);
    }
    default:
      return undefined;
  }
}

/** All instances of a class share one term in a file, so this takes the last `new` before the next place. */
function constructionOf({ file, value }: Step<unknown>, next: Location): Location | undefined {
  const term = file.term(value);
  if (term[0] !== 'new') return undefined;
  const constructions = file.calls.filter(({ facts }) => facts.form === 'new' && facts.target === term[1]);
  const before = constructions.findLast(({ facts }) => next.path === file.path && facts.line <= next.line);
  const construction = before ?? constructions[0];
  return construction && locate(construction);
}
