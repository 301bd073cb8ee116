import { lower } from '../../facts/type-ref.js';
import { callsIn, type Call, type Method } from '../../project/model.js';
import { NOWHERE, type Node } from '../core/network.js';
import { choiceOf } from '../core/tokens.js';
import { namesOf } from '../names.js';
import type { Services } from '../services.js';
import type { Libraries } from './libraries.js';
import { siteAt, type Site } from '../model.js';
import type { Parts } from '../parts.js';

/** The methods of PHP's own classes that run the project's code, or read and write its fields. */
export class Reflection {
  private readonly done = new Set<Site>();
  /** All the callables that code reflects. */
  private readonly functions: Node;

  constructor(
    private readonly parts: Parts,
    private readonly libraries: Libraries,
    private readonly traceOf: (site: Site) => void,
  ) {
    this.functions = parts.network.addNodes();
  }

  /** Returns whether the method is one of those. */
  call(site: Site, { owner, facts }: Method): boolean {
    const rule = this.ruleFor(`${owner.name}::${facts.name}`);
    if (rule && !this.done.has(site)) {
      this.done.add(site);
      rule(site);
    }
    return rule !== undefined;
  }

  private ruleFor(method: string): ((site: Site) => void) | undefined {
    const { network } = this.parts;
    switch (method) {
      case 'Closure::bind':
      case 'Closure::fromCallable':
        return ({ args, result }) => network.join(args[0] ?? NOWHERE, result);
      case 'ReflectionClass::getParentClass':
        return ({ receiver, result }) => network.join(receiver, result);
      case 'ReflectionClass::newInstance':
        return (site) => this.relay(site, ['__construct'], site.result, site.args, false);
      case 'ReflectionClass::newInstanceArgs':
        return (site) => this.relay(site, ['__construct'], site.result, site.args, true);
      case 'ReflectionMethod::invoke':
      case 'ReflectionMethod::invokeArgs':
        return (site) =>
          this.relay(
            site,
            methodsNamedNear(site, this.parts),
            site.args[0],
            site.args.slice(1),
            method.endsWith('Args'),
          );
      case 'ReflectionFunction::invoke':
      case 'ReflectionFunction::invokeArgs':
        return (site) => {
          this.libraries.callUnread(site, {});
          this.relay(site, [''], network.guessed(this.functions, 1), site.args, method.endsWith('Args'));
        };
      case 'ReflectionFunction::__construct':
        return ({ args }) =>
          network.link(args[0] ?? NOWHERE, { cross: (arrival) => network.share(arrival, this.functions) });
      case 'ReflectionAttribute::newInstance':
        return ({ result }) => this.seedAttributes(result);
      case 'ReflectionProperty::getValue':
      case 'ReflectionProperty::getRawValue':
      case 'ReflectionProperty::setValue':
      case 'ReflectionProperty::setRawValue':
      case 'ReflectionProperty::setRawValueWithoutLazyInitialization':
        return (site) => this.access(site);
      case 'Exception::getTrace':
      case 'Error::getTrace':
      case 'Throwable::getTrace':
        return this.traceOf;
      default:
        return undefined;
    }
  }

  private seedAttributes(node: Node): void {
    const { network, tokens, hierarchy } = this.parts;
    const choice = choiceOf(() => hierarchy.classes.filter(({ facts }) => facts.annotations?.includes('Attribute')));
    network.seed(node, tokens.opaque);
    network.seed(node, tokens.make('unnamed', { choice }), undefined, 1);
  }

  private relay(site: Site, keys: string[], receiver = NOWHERE, args: Node[], isSpread: boolean): void {
    const labels = isSpread || site.labels ? args.map(() => '...') : undefined;
    for (const key of keys) {
      const result = key === '__construct' ? NOWHERE : site.result;
      this.parts.openSite({ ...siteAt(site.place, key, receiver, args, result), labels, seesAll: true });
    }
  }

  private access({ place, args: [receiver = NOWHERE, value = NOWHERE], result }: Site): void {
    const { file, scope } = place;
    const asked = file.facts.observations.filter(
      (observation) => observation.kind.startsWith('reflect-propert') && file.functions[observation.scope] === scope,
    );
    const names = asked.length > 0 ? asked.flatMap(({ name }) => namesOf(this.parts, file, name)) : ['*'];
    this.parts.openAccess({ place, use: undefined, names, receiver, value, result, seesAll: true });
  }
}

/** A function or a file that names the methods which it reflects calls no others. */
function methodsNamedNear({ place: { scope } }: Site, services: Services): string[] {
  const isReference = ({ facts }: Call): boolean => facts.named === 'callable';
  const references = (callsIn(scope).some(isReference) ? callsIn(scope) : scope.file.calls).filter(isReference);
  return references.length > 0
    ? [
        ...new Set(
          references.flatMap(({ file, facts }) => facts.name || namesOf(services, file, facts.computed).map(lower)),
        ),
      ]
    : ['*'];
}
