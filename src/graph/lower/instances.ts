import type { Location } from '../../base/location.js';
import { cached } from '../../base/maps.js';
import { lower, type TypeRef } from '../../facts/type-ref.js';
import type { ClassInfo, Field, Method } from '../../project/model.js';
import { matcherFor } from '../../project/name-patterns.js';
import { mentionsName } from '../../types/declared.js';
import type { Edge, Node } from '../core/network.js';
import { BARE } from '../core/paths.js';
import type { Choice, Form, Token } from '../core/tokens.js';
import type { Parts } from '../parts.js';

/** A computed name that fits more classes than this gives one token for all of them. */
const MOST_NAMED = 16;

/** From classes to their objects, names and reflectors, and back. */
export class Instances {
  private readonly unknown = new Map<Choice, Map<Form, Token>>();
  private readonly patterns = new Map<string, Set<ClassInfo>>();
  private readonly particulars = new Map<Node, Map<Token, Token>>();
  private readonly collections = new Map<ClassInfo, boolean>();
  readonly classOf = this.conversion('type');
  readonly reflectorOf = this.conversion('reflector');
  readonly reflected: Edge;
  readonly made: Edge;

  constructor(private readonly parts: Parts) {
    const { network, tokens } = parts;
    this.reflected = {
      cross: (arrival, target): void => {
        const token = network.token(arrival);
        if (network.path(arrival) !== BARE) return;
        network.move(arrival, target, token.form === 'reflector' ? this.converted(token, 'type') : tokens.opaque);
      },
    };
    this.made = {
      cross: (arrival, target): void => {
        const token = network.token(arrival);
        if (network.path(arrival) !== BARE || token.form === 'callable' || token.isProbe) return;
        network.move(arrival, target, this.particular(this.converted(token, 'object'), target));
      },
    };
  }

  /** Gives the node the classes that a computed name may spell. `count` is that of a constructor's arguments. */
  seedSpelt(
    node: Node,
    pattern: string,
    form: 'object' | 'type' | 'reflector',
    place: Location,
    count = Infinity,
  ): void {
    const { network, tokens, hierarchy } = this.parts;
    const name = pattern.replace(/^\\/, '');
    const fitting = cached(this.patterns, `${count} ${name}`, () => {
      const matches = matcherFor(lower(name));
      const exact = name.includes('*') ? undefined : [hierarchy.projectClass(name) ?? []].flat();
      return new Set(
        (exact ?? hierarchy.classes).filter(
          (owner) => !owner.key.startsWith('class@') && matches(owner.key) && isMadeWith(owner, count),
        ),
      );
    });
    if (name === '*' || fitting.size > MOST_NAMED) {
      const choice = { classes: (): Set<ClassInfo> => fitting, blindAt: name === '*' ? place : undefined };
      return network.seed(node, this.unnamed(choice, form), BARE, 1);
    }
    for (const owner of fitting) network.seed(node, tokens.of(form, owner, true), BARE, Number(name.includes('*')));
    if (fitting.size === 0) network.seed(node, tokens.opaque);
  }

  private unnamed(choice: Choice, form: Form): Token {
    const own = form === 'object' ? 'unnamed' : form;
    const forms = cached(this.unknown, choice, () => new Map<Form, Token>());
    return cached(forms, own, () => this.parts.tokens.make(own, { choice }));
  }

  private conversion(form: Form): Edge {
    return {
      cross: (arrival, target): void => {
        const { network } = this.parts;
        const token = network.token(arrival);
        if (network.path(arrival) !== BARE || token.form === 'callable' || token.isProbe) return;
        network.move(arrival, target, this.converted(token, form));
      },
    };
  }

  private converted(token: Token, form: Form): Token {
    const { tokens, hierarchy } = this.parts;
    if (token.choice) return this.unnamed(token.choice, form);
    if (token.form === 'name' && form === 'type') return token;
    if (token.class && !token.isForeign) return tokens.of(form, token.class, token.exact);
    return form === 'reflector' ? tokens.foreign(hierarchy.resolve('ReflectionClass')) : tokens.opaque;
  }

  /** Each `new` of a container or a collection makes objects that are told from the others of its class. */
  private particular(token: Token, node: Node): Token {
    const owner = token.class;
    if (!owner || !token.exact || !cached(this.collections, owner, () => isCollection(owner))) return token;
    const made = cached(this.particulars, node, () => new Map<Token, Token>());
    const traits = { class: owner, exact: true, isParticular: true, isForeign: !owner.inProject };
    return cached(made, token, () => this.parts.tokens.make('object', traits));
  }
}

function isMadeWith(instance: ClassInfo, count: number): boolean {
  const { form, abstract } = instance.facts;
  if (count === Infinity) return true;
  const required = instance.findMethod('__construct')?.facts.parameters.filter((one) => !one.default && !one.variadic);
  return form === 'class' && !abstract && (required?.length ?? 0) <= count;
}

/** A class of the project counts if it has an array for values of any type, and never hands out `$this`. */
function isCollection(owner: ClassInfo): boolean {
  if (!owner.inProject) {
    return owner.missing || owner.name === 'stdClass' || owner.isA('Traversable') || owner.isA('ArrayAccess');
  }
  const layers = [...owner.ancestors].filter(({ facts }) => facts.form !== 'interface');
  const methods = layers.flatMap((layer) => [...layer.methods.values()]);
  const isVague = (type: TypeRef | undefined): boolean => !type || type.includes('mixed') || type.includes('object');
  const isStore = ({ facts }: Field): boolean =>
    !facts.static && (isVague(facts.type?.ref) || !!facts.type?.ref.includes('array'));
  const takesAnything = ({ facts }: Method): boolean =>
    facts.parameters.some(
      ({ type, docType }) => isVague(type?.ref) && (isVague(docType) || mentionsName(docType ?? [], isTemplate)),
    );
  return (
    layers.every(({ inProject }) => inProject) &&
    methods.every(({ facts }) => facts.escapesAt === undefined) &&
    methods.some(takesAnything) &&
    layers.some(({ fields }) => [...fields.values()].some(isStore))
  );
}

function isTemplate(name: string): boolean {
  return name.startsWith('#');
}
