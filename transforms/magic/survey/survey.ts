import { cached } from '../../../src/base/maps.js';
import { locate, type ClassInfo, type Field, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { isMadeUnseen } from '../../../src/query/receivers/makers.js';
import type { Question } from '../../../src/rewrite/specialiser/frame.js';
import { answersAsParent } from '../../../src/rewrite/specialiser/inheritance.js';
import { specialise, type Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { isMagic, PROPERTY_MAGIC, Tables } from '../../../src/rewrite/specialiser/tables.js';
import { OtherName } from '../../../src/rewrite/specialiser/values.js';
import type { Group } from './groups.js';
import { isAssignment, usesThroughMagic } from './outside-uses.js';
import { readBackOf } from './read-back.js';
import { touchesOf } from './reading.js';

export const OPERATIONS = ['get', 'set', 'isset', 'unset'] as const;
export type Operation = (typeof OPERATIONS)[number];

/** What the magic methods of one class do for one name. */
export interface Service extends Partial<Record<Operation, Residual>> {
  question: Question;
}

export function residualsOf(service: Service): Residual[] {
  return [service.get, service.set, service.isset, service.unset].filter((residual) => residual !== undefined);
}

/** A service with the operations that have been specialised. A subclass may need only some of its parent's. */
interface Inquiry {
  service: Service;
  done: Operation[];
}

/** The magic methods of a group, specialised for each class and each name that they tell apart. */
export class Survey {
  readonly tables: Tables;
  /** For each class, what becomes of all the names that no method singles out. */
  readonly others = new Map<ClassInfo, Service>();
  /** For each class, the names that its methods or its tags single out. */
  readonly names = new Map<ClassInfo, Set<string>>();
  /** Every service for a name that was singled out, and for the other names. */
  all: readonly Service[] = [];
  private readonly services = new Map<ClassInfo, Map<string, Inquiry>>();
  private readonly methods = new Map<ClassInfo, (Method | undefined)[]>();

  constructor(
    readonly project: Project,
    readonly group: Group,
  ) {
    this.tables = new Tables(project);
    let revised: Set<Field>;
    do {
      this.explore();
      revised = new Set(this.all.flatMap((service) => this.reviseTables(service)));
      this.forget(revised);
    } while (revised.size > 0);
  }

  service(instance: ClassInfo, name: string): Service {
    return this.completed(this.inquiry(instance, name));
  }

  private inquiry(instance: ClassInfo, name: string): Inquiry {
    const byName = cached(this.services, instance, () => new Map<string, Inquiry>());
    return cached(byName, name, () => this.open(instance, name));
  }

  private explore(): void {
    for (const instance of this.group.classes) {
      const other = this.completed(this.open(instance, new OtherName()));
      const tagged = [...instance.ancestors]
        .flatMap(({ facts, inProject }) => (inProject ? (facts.tagged ?? []) : []))
        .map(([member]) => member)
        .filter((member) => !member.endsWith('()'));
      this.others.set(instance, other);
      const compared = residualsOf(other).flatMap(({ trace }) => [...trace.names]);
      this.names.set(instance, new Set(this.group.methods.length > 0 ? [...compared, ...tagged] : compared));
    }
    const named = [...this.names].flatMap(([instance, names]) =>
      [...names].map((name) => this.service(instance, name)),
    );
    this.all = [...this.others.values(), ...named];
  }

  /** Drops the services that relied on what was assumed of the fields. */
  private forget(revised: ReadonlySet<Field>): void {
    if (revised.size === 0) return;
    const isStale = ({ trace }: Residual): boolean => [...trace.lookups.tables].some((field) => revised.has(field));
    for (const byName of this.services.values()) {
      for (const [name, { service }] of byName) if (residualsOf(service).some(isStale)) byName.delete(name);
    }
  }

  private open(instance: ClassInfo, name: Question['name']): Inquiry {
    const question = { project: this.project, tables: this.tables, instance, name };
    return { service: { question, get: undefined, set: undefined, isset: undefined, unset: undefined }, done: [] };
  }

  private completed(inquiry: Inquiry): Service {
    if (inquiry.done.length === OPERATIONS.length) return inquiry.service;
    for (const operation of OPERATIONS) this.residual(inquiry, operation);
    return inquiry.service;
  }

  private residual(inquiry: Inquiry, operation: Operation): Residual | undefined {
    const { service, done } = inquiry;
    const { question } = service;
    if (done.includes(operation)) return service[operation];
    // What `__set` reads back stays with the question.
    if (operation === 'isset' || operation === 'unset') this.residual(inquiry, 'set');
    done.push(operation);
    const { instance } = question;
    const methods = cached(this.methods, instance, () => PROPERTY_MAGIC.map((key) => instance.findMethod(key)));
    const method = methods[OPERATIONS.indexOf(operation)];
    if (!method || method.facts.abstract) return undefined;
    const residual = this.inherited(question, operation, method) ?? specialise(method, question);
    if (residual.trace.readsBack) question.readBack = readBackOf(this.residual(inquiry, 'get'));
    return (service[operation] = residual.trace.readsBack ? specialise(method, question) : residual);
  }

  /** The parent's code for the name, where the class leaves the same. */
  private inherited(question: Question, operation: Operation, method: Method): Residual | undefined {
    const { instance, name } = question;
    const { parent } = instance;
    if (typeof name !== 'string' || !parent || !this.others.has(parent) || method.owner === instance) return undefined;
    const singlesOut = (owner: ClassInfo): boolean => !!this.others.get(owner)?.[operation]?.trace.names.has(name);
    if (singlesOut(instance) && !singlesOut(parent)) return undefined;
    const above = this.residual(this.inquiry(parent, name), operation);
    return above && answersAsParent(question, above.trace) ? above.inheritedBy(instance) : undefined;
  }

  /** A `__set` that takes any name could replace a list as well, but does so only if code asks for it. */
  private isAssigned(instance: ClassInfo, field: Field): boolean {
    const { project } = this;
    if (!this.tables.isConsulted(field)) return false;
    const isCalled = project.catalogue.calls('__set').some(({ scope }) => !isMagic(scope));
    if (isCalled || project.isPublished(instance) || isMadeUnseen(instance, project)) return true;
    return usesThroughMagic(project, instance, field.facts.name, field).some(({ use }) => isAssignment(use));
  }

  /** Tells the tables of every change that the service makes, and returns the fields of which that was news. */
  private reviseTables(service: Service): Field[] {
    const { instance, name } = service.question;
    const revised: Field[] = [];
    for (const residual of residualsOf(service)) {
      for (const touch of touchesOf(residual).filter(({ access }) => access !== 'read')) {
        const named = touch.field === undefined ? undefined : residual.fieldNamed(touch.field);
        if (!named && !reachesAnyField(residual, touch.field)) continue;
        if (named && named.facts.name === name && residual === service.set && !this.isAssigned(instance, named)) {
          continue;
        }
        const fields = named ? [named] : [...instance.ancestors].flatMap((ancestor) => [...ancestor.fields.values()]);
        const change = {
          key: touch.key,
          whole: !named || !touch.access.startsWith('element'),
          unsets: touch.access === 'element-unset',
        };
        for (const field of fields) {
          if (this.tables.revise(field, instance, locate(residual.method), change)) revised.push(field);
        }
      }
    }
    return revised;
  }
}

/** Whether a touch has a computed name that the specialiser could not tell apart from the declared fields. */
export function reachesAnyField({ trace }: Residual, field: string | undefined): boolean {
  return field === undefined && trace.anyField;
}

const surveys = new WeakMap<Group, Survey>();

export function surveyOf(project: Project, group: Group): Survey {
  return cached(surveys, group, () => new Survey(project, group));
}
