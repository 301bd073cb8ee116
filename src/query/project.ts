import { cached } from '../base/maps.js';
import type { Dialect } from '../facts/dialect.js';
import type { Value } from '../facts/facts.js';
import type { References, TextFile } from '../facts/text/references.js';
import { Observers, type Flow } from '../graph/ask/observers.js';
import { Probes } from '../graph/ask/probes.js';
import type { Boundary } from '../graph/boundary.js';
import { CallGraph } from '../graph/calls/call-graph.js';
import { mayBeChosen, type Token } from '../graph/core/tokens.js';
import { Graph } from '../graph/graph.js';
import { namesOf } from '../graph/names.js';
import type { Services } from '../graph/services.js';
import { Catalogue } from '../project/catalogue.js';
import { Hierarchy } from '../project/hierarchy.js';
import {
  bySourceOrder,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type Method,
  type SourceFile,
  type Use,
} from '../project/model.js';
import type { ProjectInput } from '../project/project-input.js';
import { PublicApi } from '../project/public-api.js';
import { Inference } from '../types/inference.js';
import { Proof, type Proven } from '../types/proof/proof.js';
import type { Targets } from '../types/targets.js';
import { isOpen, type Type } from '../types/type.js';

/** The calls of a library of test doubles, by what they do. Each matches names in lower case. */
export interface DoubleWords {
  /** It only compares or prints its arguments. */
  compares: RegExp;
  /** It makes its arguments the results of a stubbed method. */
  answers: RegExp;
  /** It takes the results from an array. */
  answersFromList: RegExp;
  /** It takes the matchers of a stubbed method's arguments. */
  matches: RegExp;
  /** Its closure gets the arguments of a stubbed method. */
  takesCallback: RegExp;
  /** It takes the names of the methods that a partial double replaces. */
  listsMethods: RegExp;
  givesSelf: RegExp;
  givesArgument: RegExp;
  /** It leaves real methods on the double. */
  keepsMethods: RegExp;
  /** It makes the double an instance of a further type. */
  addsType: RegExp;
  skipsConstructor: RegExp;
  skipsClone: RegExp;
  /** It hands an array of arguments to the constructor of a double. */
  takesConstructorArguments: RegExp;
}

/** A static call that names a hook. */
export interface HookStub {
  className: string;
  call: string;
}

/** What a framework does unseen, as far as questions about the project depend on it. */
export interface FrameworkModel extends Dialect {
  /** What its code does with what it is given. The graph does not enter that code, and cannot be asked here. */
  boundaries?(project: Project): Boundary[];
  /** Matches the attributes and annotations of a field that its guards understand. */
  annotations?: RegExp;
  /** Whether it stores values of its own in the fields of the class. */
  fills?(owner: ClassInfo, project: Project): boolean;
  /** What it is sure to store in such a field, whenever it makes an object. */
  loads?(field: Field, project: Project): Proven | undefined;
  /** Matches the attributes of an accessor that its guards let move to the property. */
  movable?: RegExp;
  /** Whether the double may run real methods on an object whose constructor has not run. */
  skipsConstructor?(double: Flow): boolean;
  /** Whether the double can implement an abstract property. */
  doublesProperties?(double: Pick<Flow, 'file' | 'by'>, project: Project): boolean;
  /** Whether the double that the call makes is sure to throw on a call of the method, by its lower-case name. */
  refusesCall?(maker: Call, key: string, project: Project): boolean;
  /** What the double gives for a call that has no stub: `null`, `false`, or the type whose empty value it is. */
  defaultAnswer?(maker: Call, method: Method, project: Project): string | undefined;
  /** Matches the classes whose objects may run the project's services or templates: kernels and template engines. */
  hosts?: RegExp;
  /** Matches `Class::lowercasemethod` where its code calls no accessor of what it is given. */
  inertCalls?: RegExp;
  doubleWords?: Partial<DoubleWords>;
  /** What takes the place of the method's name in the stub, where the double can stub a get hook. */
  stubOfHook?(stub: Call, property: string, project: Project): HookStub | undefined;

  /** Whether the application turns each of PHP's warnings into an exception. */
  throwsOnWarnings?(project: Project): boolean;
  /** Whether the `__get` of the class only calls the getter of the name. */
  forwardsToGetters?(owner: ClassInfo, project: Project): boolean;
  /** The calls that hand values to a template. */
  renderCalls?(project: Project): Call[];
  /** Whether the text names the template at the path, where its loader leaves no doubt. */
  namesTemplate?(text: string, path: string): boolean | undefined;
  /** The names of all the templates that this one includes or extends, where it computes none. */
  templatesNamedIn?(template: TextFile): string[] | undefined;
  /** The project's code for a filter of its templates, or for a function as in `name()`. */
  functionsBehind?(name: string, project: Project): FunctionInfo[] | undefined;
  /** Whether it is seen to be the engine of the `.html` and `.tpl` files, so that its reader's word is the last. */
  rendersPages?(project: Project): boolean;
  /** For a file of unknown language whose tags its reader takes, the text without them. */
  withoutOwnTags?(file: TextFile, project: Project): string | undefined;
  /** Reads the templates that stand in strings of PHP files. */
  readInlineTemplates?(project: Project, references: References): void;
}

/** The graph, and the ways to ask it. */
interface FlowQueries {
  graph: Graph;
  observers: Observers;
  probes: Probes;
}

/** The whole-project index: what is declared, what type each value has, and who uses which member, and how. */
export class Project {
  readonly hierarchy: Hierarchy;
  readonly catalogue: Catalogue;

  readonly proof: Proof;

  private readonly publicApi: PublicApi;
  private readonly inference: Inference;
  private readonly services: Services;
  private readonly callers = new Map<FunctionInfo, Call[]>();
  private readonly unknown = new Map<string, Call[]>();
  private readonly contradicted = new Map<Call, boolean>();
  private flow: FlowQueries | undefined;

  constructor(
    readonly input: ProjectInput,
    readonly frameworks: readonly FrameworkModel[],
    /** The user takes on all remote evidence, so no proof waits for that. */
    readonly passesRemote: boolean,
    /** Adds to the graph what depends on the graph itself. */
    private readonly completeGraph: (project: Project) => void,
  ) {
    this.hierarchy = new Hierarchy(input);
    this.catalogue = new Catalogue(this.hierarchy.files, this.hierarchy.inheritedFiles);
    this.publicApi = new PublicApi(input);
    this.inference = new Inference(this.hierarchy, this.catalogue, this.publicApi);
    this.services = { inference: this.inference, hierarchy: this.hierarchy, catalogue: this.catalogue };

    this.proof = new Proof(this.inference, this.hierarchy);
  }

  /** The project's own classes, by file and position. */
  get classes(): readonly ClassInfo[] {
    return this.hierarchy.classes;
  }

  get graph(): Graph {
    return this.queries.graph;
  }

  get observers(): Observers {
    return this.queries.observers;
  }

  get probes(): Probes {
    return this.queries.probes;
  }

  get callGraph(): CallGraph {
    return this.graph.callGraph;
  }

  private get queries(): FlowQueries {
    if (this.flow) return this.flow;
    const graph = new Graph(
      this.services,
      this.input.vendor,
      this.frameworks.flatMap((framework) => framework.boundaries?.(this) ?? []),
      this.passesRemote,
    );
    this.flow = { graph, observers: new Observers(graph, this.passesRemote), probes: new Probes(graph) };
    this.completeGraph(this);
    this.flow.observers = new Observers(graph, this.passesRemote);
    this.contradicted.clear();
    this.unknown.clear();
    return this.flow;
  }

  /** Whether code that the analysis cannot see may use or extend the class; with `member`, use that member. */
  isPublished(owner: ClassInfo | undefined, member?: FunctionInfo): boolean {
    return this.publicApi.includes(owner, member);
  }

  typeOf(file: SourceFile, value: Value): Type {
    return this.inference.of(file, value);
  }

  fieldType(field: Field): Type {
    return this.inference.slots.field(field);
  }

  resultOf(callee: FunctionInfo): Type {
    return this.inference.slots.result(callee);
  }

  targetsOf(call: Call): Targets {
    const targets = this.inference.dispatch.finalTargets(call);
    return this.isContradicted(call) ? { ...targets, unknown: true } : targets;
  }

  /** A docblock adds to the classes of an accessor's receiver, and removes none that flows there. */
  private isContradicted(call: Call): boolean {
    const { file, facts } = call;
    if (!facts.site || facts.own !== undefined || facts.form !== 'method') return false;
    return cached(this.contradicted, call, () => {
      const { functions, unknown } = this.inference.dispatch.finalTargets(call);
      const isOther = (method: Method | undefined): boolean =>
        !!method?.owner.inProject && !functions.some((target) => target.owner?.overlaps(method.owner));
      const isStray = ({ form, class: owner }: Token): boolean =>
        form === 'object' && isOther(owner?.findMethod(facts.name));
      const mayBeStray = (token: Token): boolean =>
        token.form === 'unnamed' &&
        namesakes.some(
          (method) =>
            isOther(method) && method.owner.family.some((member) => !token.choice || mayBeChosen(token, member)),
        );
      const namesakes = unknown ? [] : (this.catalogue.methods.get(facts.name) ?? []);
      if (!namesakes.some(isOther)) return false;
      return (
        this.graph.tokensAt(file, facts.target, 0).some(isStray) ||
        this.graph.tokensAt(file, facts.target, 1).some(mayBeStray)
      );
    });
  }

  /** The names that a computed member name can be, with `*` for any text. */
  namesOf(file: SourceFile, name: Value | undefined): string[] {
    return namesOf(this.services, file, name);
  }

  /** The calls that are seen to reach the function by its name. */
  callsTo(target: FunctionInfo): Call[] {
    return cached(this.callers, target, () =>
      bySourceOrder(this.settled(() => this.inference.dispatch.callersOf(target))),
    );
  }

  /** The calls by this lower-case name that could mean any method of that name. */
  unknownCalls(key: string): Call[] {
    return cached(this.unknown, key, () =>
      bySourceOrder([
        ...this.settled(() => this.inference.dispatch.unknownCallers(key)),
        ...this.catalogue.calls(key).filter((call) => this.isContradicted(call)),
      ]),
    );
  }

  /** Whether code that the analysis cannot see may call the function. */
  hasUnseenCallers(target: FunctionInfo): boolean {
    return this.inference.slots.hasUnseenCallers(target);
  }

  /** Whether the callee takes the argument by reference; undefined when the callee is not known. */
  takesByReference(file: SourceFile, [call, position]: [number, number]): boolean | undefined {
    return this.settled(() => this.inference.dispatch.takesByReference(file.call(call), position));
  }

  returnsThis(method: FunctionInfo): boolean {
    return this.inference.results.returnsThis(method);
  }

  /** Every use that can reach the field's storage, computed names and unknown receivers included. */
  usesOf(field: Field): Use[] {
    return this.inference.usesOf(field);
  }

  /**
   * The uses of a name on receivers that are seen to be instances of the class, whether or not they may see such a
   * property.
   */
  usesSeenOn(owner: ClassInfo, name: string): Use[] {
    return bySourceOrder(this.settled(() => this.inference.uses.seenOn(owner, name)));
  }

  /** The declarations that a use reaches; undefined when it may reach anything else. */
  fieldsOf(use: Use): Field[] | undefined {
    const receiver = this.typeOf(use.file, use.facts.receiver);
    const found = receiver.atoms.map((atom) => this.inference.uses.fieldsOn(atom, use));
    const certain =
      use.facts.name && !isOpen(receiver) && found.length > 0 && found.every((fields) => fields.length > 0);
    return certain ? [...new Set(found.flat())] : undefined;
  }

  private settled<T>(query: () => T): T {
    return this.inference.solver.settled(query);
  }
}
