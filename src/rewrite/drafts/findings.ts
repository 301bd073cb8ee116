import type { Location } from '../../base/location.js';
import type { Evidence } from '../../guards/evidence.js';
import type { Finding } from '../finding.js';

export function findingFor(
  transform: string,
  subject: string,
  location: Location,
  details: Partial<Finding> = {},
): Finding {
  return {
    transform,
    subject,
    properties: [subject],
    location,
    outcome: 'converted',
    blockers: [],
    notes: [],
    edits: [],
    callSites: 0,
    outsideCalls: [],
    ...details,
  };
}

export function skippedFor(transform: string, subject: string, location: Location, evidence: Evidence): Finding {
  return findingFor(transform, subject, location, { outcome: 'skipped', blockers: [evidence] });
}
