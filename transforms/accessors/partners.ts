import type { Method } from '../../src/project/model.js';
import type { Finding } from '../../src/rewrite/finding.js';
import type { Shape } from './sites.js';

/** One property's finding, with the properties of unrelated classes that one of its rewritten calls can also reach. */
export interface Part {
  finding: Finding;
  shape: Shape;
  partners: Shape[];
  /** The methods that it removes, and those of other properties that must go with them. */
  removed: Method[];
  tied: Method[];
}

/** A call that can meet two classes works only once both have the property, so their findings become one. */
export function joinPartners(parts: Part[]): Finding[] {
  const unplaced = new Map(parts.map((part) => [part.shape, part]));
  const findings: Finding[] = [];
  for (const { shape, partners } of parts) {
    for (const partner of new Set(partners)) unplaced.get(partner)?.partners.push(shape);
  }
  for (const first of parts) {
    const group = unplaced.delete(first.shape) ? [first] : [];
    for (const { partners } of group) {
      for (const part of partners.flatMap((shape) => unplaced.get(shape) ?? [])) {
        if (unplaced.delete(part.shape)) group.push(part);
      }
    }
    if (group.length > 0) findings.push(group.map(({ finding }) => finding).reduce(joined));
  }
  return findings;
}

function joined(a: Finding, b: Finding): Finding {
  return {
    ...a,
    properties: [...a.properties, ...b.properties],
    accessors: [a, b].flatMap(({ accessors = [] }) => accessors),
    outcome: b.outcome === 'bridged' ? 'bridged' : a.outcome,
    blockers: [...a.blockers, ...b.blockers],
    further: [a, b].flatMap(({ further, blockers }) => further ?? blockers),
    notes: [...a.notes, ...b.notes.filter((note) => !a.notes.some((other) => other.message === note.message))],
    edits: [...a.edits, ...b.edits],
    callSites: a.callSites + b.callSites,
    outsideCalls: [...a.outsideCalls, ...b.outsideCalls],
  };
}
