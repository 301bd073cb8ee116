import type {
  ClassDeclaration,
  Declared,
  HookList,
  Identifier,
  MethodDeclaration,
  Parameter,
  PropertyDeclaration,
  Span,
  TraitUse,
  TypeNode,
} from '../../../php/nodes.js';
import type { ClassFacts, FieldFacts, FieldLayout } from '../../facts.js';
import { lower } from '../../type-ref.js';
import { spanOf } from '../state/recorder.js';
import { evaluate, type EnclosingClass, type Scope } from '../state/scope.js';
import { LISTS_VARIABLES } from '../state/shapes.js';
import { readDocs } from './docs.js';
import { describeDefault, recordOwnWrite, summariseHook, summariseMethod } from './functions.js';
import { hasModifier, leadOf, recordAnnotations, setVisibilityOf, trailOf, visibilityOf } from './modifiers.js';

type ClassScope = Scope & Required<Pick<Scope, 'class'>>;

export function summariseClass(outer: Scope, node: ClassDeclaration): ClassFacts {
  const { recorder, names } = outer;
  const docs = readDocs(outer, node.doc, []);
  const facts: ClassFacts = {
    // The index tells anonymous classes of different files apart.
    name: node.name ? names.declared(node.name.text) : `class@anonymous:${node.start}`,
    form: node.form,
    line: recorder.lineAt(node.name?.start ?? node.start),
    interfaces: node.interfaces.map(({ text }) => names.class(text)),
    traits: [],
    fields: [],
    methods: [],
    ignored: undefined,
    annotations: undefined,
    settings: undefined,
    abstract: undefined,
    final: undefined,
    readonly: undefined,
    parent: undefined,
    adapted: undefined,
    constants: undefined,
    integers: undefined,
    hiddenConstants: undefined,
    templates: undefined,
    extended: undefined,
    tagged: undefined,
    layout: undefined,
  };
  const owner: EnclosingClass = { index: recorder.facts.classes.push(facts) - 1, facts, self: undefined };
  const scope: ClassScope = { ...outer, templates: docs.templates, class: owner };
  recordAnnotations(scope, facts, node, docs);
  if (node.parent) facts.parent = names.class(node.parent.text);
  if (hasModifier(node, 'abstract')) facts.abstract = true;
  if (hasModifier(node, 'final') || node.form === 'enum' || !node.name) facts.final = true;
  if (hasModifier(node, 'readonly')) facts.readonly = true;
  if (docs.templates.length > 0) facts.templates = docs.templates;
  if (docs.extended.length > 0) facts.extended = docs.extended;
  if (docs.tagged.length > 0) facts.tagged = docs.tagged;

  if (node.form === 'enum') facts.fields.push(...enumFields(scope, node));

  const firstEffect = recorder.effects.length;
  for (const member of node.members) summariseMember(scope, member);
  recorder.effects.length = firstEffect;
  facts.layout = layoutOf(scope, node);
  return facts;
}

function summariseMember(scope: ClassScope, member: ClassDeclaration['members'][number]): void {
  const { recorder } = scope;
  const { facts } = scope.class;
  switch (member.kind) {
    case 'method': {
      const before = isConstructor(member, facts) ? (body: Scope): void => promote(scope, body, member) : undefined;
      facts.methods.push(summariseMethod(scope, member, before));
      return;
    }
    case 'propertyDeclaration':
      return summariseProperties(scope, member);
    case 'traitUse':
      return summariseTraitUse(scope, member);
    case 'enumCase':
      if (member.value) evaluate(scope, member.value);
      facts.constants ??= [];
      facts.constants.push([member.name.text, recorder.add(['new', recorder.className(facts.name)])]);
      return;
    default:
      facts.constants ??= [];
      for (const { name, value } of member.declarators) {
        facts.constants.push([name.text, evaluate(scope, value)]);
        if (value.kind === 'number' && /^(?:0|[1-9]\d{0,14})$/.test(value.text)) {
          (facts.integers ??= []).push([name.text, value.text]);
        }
      }
      if (visibilityOf(member) === 'public') return;
      facts.hiddenConstants ??= [];
      facts.hiddenConstants.push(...member.declarators.map(({ name }) => name.text));
  }
}

function layoutOf({ recorder, names }: Scope, { start, body, members }: ClassDeclaration): ClassFacts['layout'] {
  const firstMethod = members.findIndex((member) => member.kind === 'method');
  const lastHeader = members[(firstMethod < 0 ? members.length : firstMethod) - 1];
  return {
    start,
    body: spanOf(body),
    names: names.context,
    anchor: trailOf(recorder, lastHeader ?? { start: body.start, end: body.start + 1 }),
    firstMember: members[0]?.start ?? body.end - 1,
  };
}

/** PHP gives every case a `name`, and a backed one a `value`. */
function enumFields({ names, class: owner }: ClassScope, { backingType }: ClassDeclaration): FieldFacts[] {
  const shared = { line: owner.facts.line, visibility: 'public', readonly: true } as const;
  return [
    { ...shared, name: 'name', type: { start: 0, end: 0, ref: ['string'] } },
    ...(backingType ? [{ ...shared, name: 'value', type: names.type(backingType) }] : []),
  ];
}

function isConstructor({ name }: MethodDeclaration, { form }: ClassFacts): boolean {
  return form !== 'interface' && lower(name.text) === '__construct';
}

function summariseTraitUse(scope: ClassScope, node: TraitUse): void {
  const { facts } = scope.class;
  facts.traits.push(...node.traits.map(({ text }) => scope.names.class(text)));
  for (const { method, alias } of node.adaptations) {
    facts.adapted ??= [];
    facts.adapted.push([lower(method.text), alias ? lower(alias.text) : null]);
  }
  const { extended } = readDocs(scope, node.doc);
  if (extended.length > 0) facts.extended = [...(facts.extended ?? []), ...extended];
}

function summariseField(
  scope: ClassScope,
  node: Declared & { type?: TypeNode; hooks?: HookList },
  name: Identifier,
  declarator: Span,
): FieldFacts & { layout: FieldLayout } {
  const { recorder, names } = scope;
  const docs = readDocs(scope, node.doc);
  const modifiers = { start: node.modifiers[0]?.start ?? name.start, end: node.modifiers.at(-1)?.end ?? name.start };
  const layout: FieldLayout = {
    declaration: spanOf(node),
    lead: leadOf(recorder, node),
    doc: node.doc && spanOf(node.doc),
    modifiers,
    name: spanOf(name),
    end: declarator.end,
    group: undefined,
    hooks: undefined,
    attributes: node.attributes.length > 0 || undefined,
    alone: undefined,
  };
  const field: FieldFacts & { layout: FieldLayout } = {
    name: name.text,
    line: recorder.lineAt(name.start),
    layout,
    visibility: visibilityOf(node),
    setVisibility: setVisibilityOf(node),
    type: node.type && names.type(node.type),
    docType: docs.variables.get(name.text) ?? docs.variables.get(''),
    static: hasModifier(node, 'static') || undefined,
    readonly: hasModifier(node, 'readonly') || scope.class.facts.readonly,
    abstract: hasModifier(node, 'abstract') || scope.class.facts.form === 'interface' || undefined,
    ignored: undefined,
    annotations: undefined,
    settings: undefined,
    default: undefined,
    promoted: undefined,
    hooks: undefined,
  };
  recordAnnotations(scope, field, node, docs);
  if (field.settings) field.docType = scope.vocabulary.mappedType(field, names) ?? field.docType;
  if (node.hooks) {
    layout.hooks = spanOf(node.hooks);
    field.hooks = summariseHooks(scope, name.text, node.hooks);
  }
  scope.class.facts.fields.push(field);
  return field;
}

function summariseHooks(scope: Scope, property: string, { items }: HookList): FieldFacts['hooks'] {
  const { uses } = scope.recorder.facts;
  const firstUse = uses.length;
  const hooks = new Map(items.map((hook) => [lower(hook.name.text), summariseHook(scope, property, hook)]));
  const backed = uses.slice(firstUse).some((use) => use.own && use.name === property);
  return { get: hooks.get('get'), set: hooks.get('set'), virtual: !backed };
}

function summariseProperties(scope: ClassScope, node: PropertyDeclaration): void {
  const { declarators } = node;
  declarators.forEach((declarator, position) => {
    const field = summariseField(scope, node, declarator.name, declarator);
    if (declarator.default) field.default = describeDefault(scope, declarator.default);
    if (declarators.length === 1) return;
    const previous = declarators[position - 1];
    const next = declarators[position + 1];
    field.layout.group = {
      before: previous && { start: previous.end, end: declarator.start },
      after: next && { start: declarator.end, end: next.start },
    };
  });
}

function promote(scope: ClassScope, body: Scope, constructor: MethodDeclaration): void {
  constructor.parameters.forEach((node: Parameter, position) => {
    if (node.modifiers.length === 0 && !node.hooks) return;
    const field = summariseField(scope, node, node.name, node.default ?? node.name);
    const parameter = body.function.parameters[position];
    field.promoted = [body.index, position];
    field.layout.alone = isSpeltOnce(scope, constructor, field.name) || undefined;
    if (parameter?.docType) field.docType ??= parameter.docType;
    if (parameter && field.docType) parameter.docType = field.docType;
    const access = node.byReference ? 'reference' : 'write';
    recordOwnWrite(body, field.name, body.variables.get(field.name), node.name.start, access);
  });
}

function isSpeltOnce({ recorder }: Scope, { doc, start, end }: MethodDeclaration, name: string): boolean {
  const text = recorder.text({ start: doc?.start ?? start, end });
  return !LISTS_VARIABLES.test(text) && text.split(new RegExp(String.raw`\$${name}\b`)).length === 2;
}
