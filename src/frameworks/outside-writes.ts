import type { Location } from '../base/location.js';
import { referencesOf } from '../facts/text/read-text.js';
import { locateText } from '../facts/text/references.js';
import type { PropertyChange } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard } from '../guards/guard.js';
import { locate } from '../project/model.js';
import type { Project } from '../query/project.js';
import { isNarrowed } from './accessor-names.js';
import { findFilledComponent } from './conventions.js';
import { findFormField } from './forms.js';
import { findMark } from './marks.js';
import { findWrittenPath } from './property-paths.js';
import { reflecting } from './queues.js';
import { denormalised } from './serializer.js';
import { components } from './yii.js';

/** Frameworks assign to public fields from outside, whatever a docblock says of them. */

const INJECTED = /^@(?:required|inject|persistent)$|\\(?:Required|Inject|Persistent|Parameter)$/i;

function findWriter({ owner, name, field }: PropertyChange, project: Project): Location | undefined {
  const configured = referencesOf(project).assigned.get(name);
  if (configured) return locateText(configured);
  if (field?.facts.annotations?.some((annotation) => INJECTED.test(annotation))) return locate(field);
  return (
    [denormalised, components, reflecting].map((marks) => findMark(marks(project), owner)).find(Boolean) ??
    findFormField(owner, [name], project) ??
    findWrittenPath(owner, name, project) ??
    findFilledComponent(owner, project)
  );
}

export const writtenByFramework: Guard = (change, { project }) => {
  const location = isNarrowed(change) ? findWriter(change, project) : undefined;
  return (
    location &&
    blocked('framework-write', location, `lets a framework assign $${change.name} from outside ${change.owner.name}.`)
  );
};
