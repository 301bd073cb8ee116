import { append, cached } from '../../base/maps.js';
import { siteAt, type Site } from '../../graph/model.js';
import { NOWHERE, SEVERAL, type Edge, type Node } from '../../graph/core/network.js';
import { mayBeOf } from '../../graph/core/tokens.js';
import type { Call, ClassInfo } from '../../project/model.js';
import type { DoubleWords, Project } from '../project.js';
import { chainBefore, methodsBefore } from './chains.js';
import { doublesByFile, isWord } from './doubles.js';
import type { Follower } from './follower.js';
import { testFilesOf } from './test-files.js';

/** What tests tell their doubles to give, and the callbacks that get a double's arguments, as edges of the graph. */

/** The nodes of one stubbed method. */
interface Stubbed {
  /** The arguments of its calls, in an array. */
  given: Node;
  result: Node;
}

/** What a test says of one method at the end of a chain. */
interface Answer {
  call: Call;
  key: string;
  /** The doubles that it is seen to be made for. */
  followers: Follower[];
}

export class Answers {
  private readonly byLink = new Map<Call, Answer[]>();
  private readonly all: Answer[] = [];
  private readonly stubbed = new Map<Follower | ClassInfo | undefined, Map<string, Stubbed>>();

  constructor(private readonly project: Project) {
    const files = new Set([...doublesByFile(project).values()].flat().flatMap((double) => [...testFilesOf(double)]));
    const takesValues = (call: Call): boolean => ROLES.some((role) => isWord(role, call, project));
    for (const call of [...files].flatMap(({ calls }) => calls.filter(takesValues))) {
      const methods = methodsBefore(call);
      const key = (methods.find(({ isStub }) => isStub) ?? methods.at(-1))?.key;
      if (key === undefined) continue;
      const answer = { call, key, followers: [] };
      this.all.push(answer);
      for (const link of chainBefore(call)) append(this.byLink, link, answer);
    }
  }

  /** The double has got to a call, which sets an answer up or gets one. */
  meet(follower: Follower, site: Site): void {
    const { call, key } = site;
    const doubled = follower.double.class;
    for (const answer of (call && this.byLink.get(call)) ?? []) {
      if (answer.followers.includes(follower)) continue;
      answer.followers.push(follower);
      this.give(answer.call, this.nodesOf(follower, answer.key), 0);
    }
    if (call && isWord('takesConstructorArguments', call, this.project)) this.construct(doubled, call);
    if (!call?.facts.named && doubled.findMethod(key)) this.take(site, this.nodesOf(follower, key));
  }

  /** An array among the call's arguments holds those of the constructor. */
  construct(doubled: ClassInfo, call: Call): void {
    const { graph } = this.project;
    const { calls, tokens } = graph.machinery;
    const constructor = doubled.findMethod('__construct');
    if (!constructor?.owner.inProject) return;
    for (const value of call.facts.args) {
      const site = siteAt(call, '', NOWHERE, [graph.nodeOf(call.file, value)], NOWHERE);
      calls.connect({ ...site, labels: ['...'] }, constructor, tokens.of('object', doubled), 0);
    }
  }

  /** Where the double is not known or is lost, any call of the method that its class allows may get the answer. */
  spreadUnplaced(): void {
    const { graph } = this.project;
    const sites = new Map<string, Site[]>();
    for (const site of graph.machinery.dispatcher.sites) {
      if (site.call && !site.call.facts.named) append(sites, site.key, site);
    }
    for (const { call, key, followers } of this.all) {
      const lost = followers.filter(({ isLost }) => isLost).map(({ double }) => double.class);
      for (const doubled of followers.length === 0 ? [undefined] : lost) {
        const isNew = !this.stubbed.get(doubled)?.has(key);
        const nodes = this.nodesOf(doubled, key);
        this.give(call, nodes, SEVERAL);
        const mayMeet = ({ call: other }: Site): boolean =>
          !!other &&
          graph.tokensAt(other.file, other.facts.target).some((token) => !doubled || mayBeOf(token, doubled));
        for (const site of isNew ? (sites.get(key) ?? []).filter(mayMeet) : []) this.take(site, nodes);
      }
    }
  }

  private nodesOf(holder: Follower | ClassInfo | undefined, key: string): Stubbed {
    const { network } = this.project.graph.machinery;
    const byKey = cached(this.stubbed, holder, () => new Map<string, Stubbed>());
    return cached(byKey, key, () => ({ given: network.addNodes(), result: network.addNodes() }));
  }

  private take({ args, result }: Site, stubbed: Stubbed): void {
    const { network, arrays } = this.project.graph.machinery;
    const share: Edge = { cross: (arrival, target) => network.share(arrival, target) };
    for (const [position, node] of args.entries()) {
      const list = node && network.addNodes();
      network.link(node, arrays.wrap(String(position)), list);
      network.link(list, share, stubbed.given);
    }
    if (result !== NOWHERE) network.join(stubbed.result, result);
  }

  private give(call: Call, stubbed: Stubbed, guesses: number): void {
    const { project } = this;
    const { graph } = project;
    const { network, arrays, openSite } = graph.machinery;
    const { file, facts } = call;
    const result = network.addNodes();
    network.link(result, { cross: (arrival) => network.share(arrival, stubbed.result, undefined, undefined, guesses) });
    if (isWord('givesArgument', call, project)) network.link(stubbed.given, arrays.elements, result);
    for (const value of facts.args) {
      const term = file.term(value);
      const inner = term[0] === 'result' ? file.call(term[1]) : undefined;
      const node = graph.nodeOf(file, value);
      if (inner && ROLES.some((role) => isWord(role, inner, project))) this.give(inner, stubbed, guesses);
      else if (isWord('takesCallback', call, project)) {
        openSite({ ...siteAt(call, '', node, [stubbed.given], result), labels: ['...'] });
      } else if (isWord('answersFromList', call, project)) {
        network.link(node, graph.machinery.libraries.flatten, result);
      } else if (isWord('answers', call, project)) network.join(node, result);
    }
  }
}

const ROLES: (keyof DoubleWords)[] = ['answers', 'answersFromList', 'takesCallback', 'givesArgument', 'matches'];
