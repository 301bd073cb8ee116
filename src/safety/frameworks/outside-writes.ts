import type { Location } from '../../index/location.js';
import { locate } from '../../index/model.js';
import type { Project } from '../../index/project.js';
import { referencesOf } from '../../index/text/read-text.js';
import { locateText } from '../../index/text/references.js';
import { blocked } from '../blocker.js';
import type { Guard, PropertyChange } from '../change.js';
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
  if (field?.facts.markers?.some((marker) => INJECTED.test(marker))) return locate(field);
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
