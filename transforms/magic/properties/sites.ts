import type { Visibility } from '../../../src/facts/facts.js';
import { certain, type Evidence } from '../../../src/guards/evidence.js';
import { locate, type ClassInfo, type Field } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import type { Proven } from '../../../src/types/proof/proof.js';
import { sameSlot } from '../../../src/rewrite/specialiser/frame.js';
import { isIdentifier } from '../../../src/rewrite/specialiser/values.js';
import { findRevival } from '../checks/service-checks.js';
import { accepts, behaviourOf, isNamedIn, isServed, signatureOf, type Behaviour } from '../survey/behaviour.js';
import { isAssignment, usesThroughMagic, type MagicUse } from '../survey/outside-uses.js';
import { residualsOf, type Service, type Survey } from '../survey/survey.js';

/** A class that will declare the property. */
export interface Site {
  owner: ClassInfo;
  name: string;
  /** The site whose virtual property this one overrides. */
  above?: Site;
  /** What the declaration must do. */
  behaviour: Behaviour;
  /** The same for every class that it serves. */
  behaviours: Behaviour[];
  /** The field that becomes the property, and its redeclarations. Empty for a virtual property. */
  declarations: Field[];
  /** The uses that reach a magic method today. */
  uses: MagicUse[];
  getHook: boolean;
  setHook: boolean;
  writable: Visibility | 'none';
  type?: Proven;
  addsNull?: boolean;
}

/** The classes of a group that serve a name under one declaration, or one and its overrides. */
export interface Lineage {
  root: ClassInfo;
  name: string;
  /** Of the topmost class that serves the name. */
  first: Behaviour;
}

/** A name that a dependency both serves and defines is none of the project's. */
function isOwnName({ service, field, getter, setter }: Behaviour): boolean {
  const delegate = getter ?? setter;
  const owners = residualsOf(service).flatMap(({ trace }) => [
    ...[...trace.methods].map(({ owner }) => owner),
    ...trace.lists.values(),
  ]);
  return delegate ? delegate.owner.inProject : [field?.owner, ...owners].some((owner) => owner?.inProject);
}

/** What every claimed name has. It takes no look at the residual code, which most names of a large group never need. */
function isSingledOut(service: Service, name: string): boolean {
  const isTagged = !!service.question.instance.facts.tagged?.some(([member]) => member === name);
  return isTagged || isNamedIn(service) || residualsOf(service).some(({ trace }) => trace.listed);
}

/** Whether a magic method, or the class's tags, claim the name at all. */
function isClaimed(behaviour: Behaviour): boolean {
  const { field, service, instance, name } = behaviour;
  const traces = residualsOf(service).map(({ trace }) => trace);
  if (field?.facts.static || !isOwnName(behaviour)) return false;
  if (field?.facts.visibility === 'public') {
    return behaviour.read !== 'none' && traces.some(({ compared }) => compared) && !!findRevival(behaviour);
  }
  if (behaviour.isNamed && !traces.some(({ doubt }) => doubt?.reason === 'list-changes')) {
    return behaviour.read !== 'none' || accepts(behaviour);
  }
  const isTagged = instance.facts.tagged?.some(([member]) => member === name);
  return behaviour.read !== 'none' && (!!isTagged || traces.some(({ listed }) => listed));
}

export function lineagesOf(survey: Survey): Lineage[] {
  const lineages = new Map<string, Lineage[]>();
  for (const [instance, names] of survey.names) {
    for (const name of [...names].filter(isIdentifier)) {
      const known = lineages.get(name) ?? [];
      const service = survey.service(instance, name);
      if (known.some(({ root }) => instance.is(root)) || !isSingledOut(service, name)) continue;
      const first = behaviourOf(service);
      if (!isClaimed(first)) continue;
      const root = first.field?.owner.inProject ? rootField(first.field).owner : instance;
      lineages.set(name, [...known, { root, name, first }]);
    }
  }
  return [...lineages.values()].flat();
}

function rootField(field: Field): Field {
  const above = field.owner.parent?.findField(field.facts.name);
  return above && above.facts.visibility !== 'private' && above.owner.inProject ? rootField(above) : field;
}

/** Why a class in the lineage does not serve the name as the first does. */
function disagreement({ first, name }: Lineage, other: Behaviour): Evidence {
  const lists = [first, other].flatMap(({ service }) => residualsOf(service).flatMap(({ trace }) => [...trace.lists]));
  const listName = (list: string | Field): string => (typeof list === 'string' ? list : `$${list.facts.name}`);
  const override = lists.find(([list, owner]) =>
    lists.some(([rival, above]) => listName(rival) === listName(list) && above !== owner && owner.is(above)),
  );
  if (override) {
    const message = `overrides ${listName(override[0])}, the list of names that the magic method serves.`;
    return certain('list-changes', locate(override[1]), message);
  }
  const method = residualsOf(other.service).find(
    (residual) => !residualsOf(first.service).some((own) => own.method === residual.method),
  )?.method;
  if (!other.service.get) {
    const message = `declares ${other.instance.name}, which has the field $${name} and no __get().`;
    return certain('inherited-field', locate(other.instance), message);
  }
  const message = `serves $${name} in ${other.instance.name} otherwise than in ${first.instance.name}.`;
  return certain('overridden', locate(method ?? other.instance), message);
}

/** Decides which classes declare the property, with which hooks, and who may write it. */
export function sitesOf(lineage: Lineage, survey: Survey): Site[] | Evidence {
  const { root, name, first } = lineage;
  const { project } = survey;
  const members = root.family
    .filter(({ facts }) => facts.form === 'class')
    .sort((a, b) => a.ancestors.size - b.ancestors.size);
  const all = members.map((member) => behaviourOf(survey.service(member, name)));
  const behaviours = all.filter((behaviour) => behaviour === first || !behaviour.instance.facts.abstract);
  const field = first.field && rootField(first.field);
  if (field && !field.owner.inProject) {
    const message = `inherits $${name} from ${field.owner.name}, which is outside the project.`;
    return certain('inherited-field', locate(first.instance), message);
  }
  const stranger = behaviours.find((other) => !isServed(other) || (field && signatureOf(other) !== signatureOf(first)));
  if (stranger) return disagreement(lineage, stranger);

  return field ? storedSites(lineage, field, behaviours, project) : virtualSites(name, behaviours, project);
}

/** The one site at which the field of that name becomes the property. */
function storedSites(
  { root, name, first }: Lineage,
  field: Field,
  behaviours: Behaviour[],
  project: Project,
): Site[] | Evidence {
  const redeclared =
    field.facts.visibility === 'private' ? [] : root.descendants.flatMap(({ fields }) => fields.get(name) ?? []);
  const isOwnSlot = sameSlot(first.slot, { field: name });
  const getHook = first.read !== 'plain' || !isOwnSlot;
  const setHook = first.write === 'logic' || (first.write === 'plain' && !isOwnSlot);
  // A redeclaration inherits the hooks. Its default skips them, but promotion would run them.
  const override = redeclared.find(
    ({ facts }) => facts.visibility === 'public' || ((getHook || setHook) && (!!facts.promoted || !!facts.hooks)),
  );
  if (override) {
    return certain('overridden', locate(override), `redeclares $${name} in a way that the property could not follow.`);
  }
  const writable = accepts(first) ? 'public' : (field.facts.setVisibility ?? field.facts.visibility);
  const declarations = [field, ...redeclared];
  const uses = usesThroughMagic(project, root, name, field);
  return [{ owner: root, name, behaviour: first, behaviours, declarations, uses, getHook, setHook, writable }];
}

/** Whether the hooks that a class inherits from the site do what its magic methods did. */
function servesToo(above: Site, behaviour: Behaviour): boolean {
  const rejectsAlike =
    behaviour.write !== 'rejected' || behaviour.service.set?.signature === above.behaviour.service.set?.signature;
  return signatureOf(above.behaviour) === signatureOf(behaviour) && (rejectsAlike || !above.setHook);
}

/** A virtual property in the topmost class, and an override in each class that serves the name otherwise. */
function virtualSites(name: string, behaviours: Behaviour[], project: Project): Site[] {
  const sites: Site[] = [];
  for (const behaviour of behaviours) {
    const owner = behaviour.instance;
    const above = sites.findLast((site) => owner.is(site.owner));
    if (above && servesToo(above, behaviour)) {
      above.behaviours.push(behaviour);
      continue;
    }
    const uses = usesThroughMagic(project, owner, name, undefined);
    const mayBeWritten = project.isPublished(owner) || uses.some(({ use }) => isAssignment(use));
    // A subclass inherits a set hook, and so must repeat its own rejection.
    const keepsRejection = behaviour.write === 'rejected' && (!!above?.setHook || mayBeWritten);
    const setHook = accepts(behaviour) || keepsRejection;
    const hooks = { getHook: true, setHook, writable: setHook ? 'public' : 'none' } as const;
    sites.push({ owner, above, name, behaviour, behaviours: [behaviour], declarations: [], uses, ...hooks });
  }
  return sites;
}
