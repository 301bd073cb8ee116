import { basename } from 'node:path/posix';
import { cached } from '../../base/maps.js';
import type { Channel, GlobalKind, Value } from '../../facts/facts.js';
import type { Call, FunctionInfo, SourceFile } from '../../project/model.js';
import type { Dependencies } from '../calls/dependencies.js';
import type { Libraries } from '../calls/libraries.js';
import { NOWHERE, type Arrival, type Edge, type Node } from '../core/network.js';
import { BARE } from '../core/paths.js';
import { siteAt, type Place } from '../model.js';
import type { Parts } from '../parts.js';

/** Values that travel by name and not by a call or a field: globals, superglobals, constants and included files. */
export class Channels {
  private readonly nodes = new Map<string, Node>();
  private readonly share: Edge;
  private readonly guess: Edge;
  private fileNames: Set<string> | undefined;

  constructor(
    private readonly parts: Parts,
    private readonly libraries: Libraries,
    private readonly dependencies: Dependencies,
  ) {
    const { network } = parts;
    this.share = { cross: (arrival, target) => network.share(arrival, target) };
    this.guess = { cross: (arrival, target) => network.share(arrival, target, undefined, undefined, 1) };
  }

  /** The node of what code hands to the channel. */
  of(kind: GlobalKind, name: string): Node {
    return cached(this.nodes, `${kind} ${name}`, () => this.parts.network.addNodes());
  }

  /** Records what the file hands to the channels. */
  send(file: SourceFile): void {
    const { network, nodeOf } = this.parts;
    for (const [kind, name, value] of file.facts.globals) {
      if (kind === 'escaped' && name === 'element') this.writeElement(file, value);
      else if (kind !== 'named' && name !== 'thrown') {
        if (name !== 'static') network.link(nodeOf(file, value), this.share, this.of(kind, name));
        if (nodeOf(file, value) !== NOWHERE && this.isOpenToDependencies(file, kind, name)) {
          this.dependencies.keep(
            { file, facts: { line: 1 } },
            nodeOf(file, value),
            'a dependency that shares the variable',
          );
        }
      }
    }
    const [script] = file.functions;
    if (!script || file.origin !== 'project') return;
    for (const ending of ['', basename(file.path)]) {
      network.link(nodeOf(file, script.facts.returns), this.share, this.of('escaped', `included ${ending}`));
    }
  }

  receiveGlobal(kind: GlobalKind, name: string, target: Node): void {
    this.parts.network.link(this.of(kind, name), kind === 'declared' ? this.share : this.guess, target);
  }

  receive(channel: Channel, target: Node): void {
    const { network, tokens, hierarchy } = this.parts;
    if (channel === 'thrown') return network.seed(target, tokens.of('object', hierarchy.resolve('Throwable')));
    const isInclude = channel.startsWith('included ');
    const key = isInclude && !this.isKnownFile(channel.slice('included '.length)) ? 'included ' : channel;
    const isGuess = key === 'included ' || channel === 'generator' || channel === 'bound';
    network.link(this.of('escaped', key), isGuess ? this.guess : this.share, target);
    if (isInclude || channel === '$_SESSION' || channel === '$GLOBALS' || channel === 'bound') {
      network.seed(target, tokens.opaque);
    }
  }

  /** A generator gets what it is sent, and gives its keys and what it returns. */
  callOnGenerator(call: Call, receiver: Node, argument: Node, result: Node): void {
    const key = call.facts.name;
    if (key !== 'send' && key !== 'getreturn' && key !== 'key') return;
    const { network, hierarchy, vendor, catalogue } = this.parts;
    let isLinked = false;
    const cross = (arrival: Arrival): void => {
      const { class: owner, exact } = network.token(arrival);
      if (isLinked || (owner && !hierarchy.resolve('Generator').is(owner))) return;
      // A dependency's generator is only read once its function has been entered.
      if (key === 'send' && !exact && !vendor.isEmpty() && (owner ?? !catalogue.methods.has(key))) {
        this.libraries.giveToUnread({ place: call, node: argument, by: 'a generator', kind: 'unread' });
      }
      isLinked = true;
      if (key === 'send') network.link(argument, owner ? this.share : this.guess, this.of('escaped', 'generator'));
      else this.receive('generator', result);
    };
    network.link(receiver, { cross });
  }

  /** A loop over a generator gets its keys. */
  receiveKeys(subject: Node, target: Node): void {
    const { network } = this.parts;
    let isLinked = false;
    const cross = (arrival: Arrival): void => {
      if (isLinked || network.token(arrival).class?.name !== 'Generator') return;
      isLinked = true;
      this.receive('generator', target);
    };
    network.link(subject, { cross });
  }

  /** A file that is not among the project's gets the variables as unread code. */
  include(place: Place, shared: Node, fileName: string): void {
    const isMissing = fileName !== '' && !this.isKnownFile(fileName) && !/^autoload\w*\.php$/.test(fileName);
    if (place.file.origin === 'vendor' || isMissing) {
      this.libraries.giveToUnread({ place, node: shared, by: 'an included file', kind: 'script' });
    }
  }

  private isOpenToDependencies({ origin }: SourceFile, kind: GlobalKind, name: string): boolean {
    const { vendor } = this.parts;
    if (vendor.isEmpty() || kind === 'exposed') return false;
    if (kind !== 'escaped') return vendor.usesGlobal(name);
    // What goes into a session is stored.
    return name.startsWith('$') ? name !== '$_SESSION' : origin === 'vendor' && /^(?:const |static$)/.test(name);
  }

  private isKnownFile(name: string): boolean {
    this.fileNames ??= new Set(this.parts.hierarchy.files.map(({ path }) => basename(path)));
    return this.fileNames.has(name);
  }

  /** `$base[$key] = $value` calls `offsetSet()` where the base is an object. */
  private writeElement(file: SourceFile, write: Value): void {
    const { network, nodeOf } = this.parts;
    const [base, ...args] = (file.term(write).slice(1) as Value[]).map((value) => nodeOf(file, value));
    const objects = network.addNodes();
    const place = { file, scope: file.functions[0] as FunctionInfo, facts: { line: 1 } };
    const cross = (arrival: Arrival): void => {
      const token = network.token(arrival);
      const mayTake = token.class && token.form === 'object' && (token.class.missing || token.class.isA('ArrayAccess'));
      if (!mayTake || network.path(arrival) !== BARE) return;
      if (!network.firstAt(objects)) this.parts.openSite(siteAt(place, 'offsetset', objects, args, NOWHERE));
      network.share(arrival, objects);
    };
    network.link(base ?? NOWHERE, { cross });
  }
}
