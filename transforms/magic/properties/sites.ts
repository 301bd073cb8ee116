import type { Visibility } from '../../../src/facts/facts.js';
import { blocked, type Evidence } from '../../../src/guards/evidence.js';
import { locate, type ClassInfo, type Field, type Use } from '../../../src/project/model.js';
import type { Proven } from '../../../src/types/proof.js';
import { sameSlot } from '../../specialiser/frame.js';
import { findRevival } from '../checks/service-checks.js';
import { accepts, behaviourOf, isServed, signatureOf, type Behaviour } from '../survey/behaviour.js';
import { findHandOver, isAssignment, usesThroughMagic } from '../survey/outside-uses.js';
import { residualsOf, type Survey } from '../survey/survey.js';

/** A class that will declare the property. */
export interface Site {
  owner: ClassInfo;
  name: string;
  /** What the declaration must do. */
  behaviour: Behaviour;
  /** The same for every class that it serves. */
  behaviours: Behaviour[];
  /** The field that becomes the property, and its redeclarations. Empty for a virtual property. */
  declarations: Field[];
  /** The uses that reach a magic method today. */
  uses: Use[];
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
    for (const name of names) {
      const known = lineages.get(name) ?? [];
      const first = behaviourOf(survey.service(instance, name));
      if (known.some(({ root }) => instance.is(root)) || !isClaimed(first)) continue;
      lineages.set(name, [
        ...known,
        { root: first.field?.owner.inProject ? rootField(first.field).owner : instance, name, first },
      ]);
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
    return blocked(
      'list-changes',
      locate(override[1]),
      `overrides ${listName(override[0])}, the list of names that the magic method serves.`,
    );
  }
  const method = residualsOf(other.service).find(
    (residual) => !residualsOf(first.service).some((own) => own.method === residual.method),
  )?.method;
  if (!other.service.get) {
    return blocked(
      'inherited-field',
      locate(other.instance),
      `declares ${other.instance.name}, which has the field $${name} and no __get().`,
    );
  }
  return blocked(
    'overridden',
    locate(method ?? other.instance),
    `serves $${name} in ${other.instance.name} otherwise than in ${first.instance.name}.`,
  );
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
    return blocked(
      'inherited-field',
      locate(first.instance),
      `inherits $${name} from ${field.owner.name}, which is outside the project.`,
    );
  }
  const stranger = behaviours.find((other) => !isServed(other) || (field && signatureOf(other) !== signatureOf(first)));
  if (stranger) return disagreement(lineage, stranger);

  if (field) {
    const redeclared =
      field.facts.visibility === 'private' ? [] : root.descendants.flatMap(({ fields }) => fields.get(name) ?? []);
    const isOwnSlot = sameSlot(first.slot, { field: name });
    const [getHook, setHook] = [
      first.read !== 'plain' || !isOwnSlot,
      first.write === 'logic' || (first.write === 'plain' && !isOwnSlot),
    ];
    const [override] = redeclared;
    if (override && (getHook || setHook || override.facts.visibility === 'public')) {
      return blocked(
        'overridden',
        locate(override),
        `redeclares $${name} in a way that the property could not follow.`,
      );
    }
    const writable = accepts(first) ? 'public' : (field.facts.setVisibility ?? field.facts.visibility);
    return [
      {
        owner: root,
        name,
        behaviour: first,
        behaviours,
        declarations: [field, ...redeclared],
        uses: usesThroughMagic(project, root, name, field),
        getHook,
        setHook,
        writable,
      },
    ];
  }

  const sites: Site[] = [];
  for (const behaviour of behaviours) {
    const above = sites.findLast(({ owner }) => behaviour.instance.is(owner));
    const uses = (): Use[] => usesThroughMagic(project, behaviour.instance, name, undefined);
    const rejectsAlike =
      behaviour.write !== 'rejected' || behaviour.service.set?.signature === above?.behaviour.service.set?.signature;
    if (above && signatureOf(above.behaviour) === signatureOf(behaviour) && (rejectsAlike || !above.setHook)) {
      above.behaviours.push(behaviour);
    } else {
      const site = {
        owner: behaviour.instance,
        name,
        behaviour,
        behaviours: [behaviour],
        declarations: [],
        uses: uses(),
        getHook: true,
      };
      // A subclass inherits a set hook, and so must repeat its own rejection.
      const keepsRejection =
        behaviour.write === 'rejected' &&
        (!!above?.setHook ||
          project.input.published ||
          site.uses.some(isAssignment) ||
          !!findHandOver(project, site.owner, name));
      const setHook = accepts(behaviour) || keepsRejection;
      sites.push({ ...site, setHook, writable: setHook ? 'public' : 'none' });
    }
  }
  return sites;
}
