import type { Value } from '../../facts/facts.js';
import type { Loss, Sightings } from '../../graph/ask/probes.js';
import type { Site } from '../../graph/model.js';
import type { Token } from '../../graph/core/tokens.js';
import { callsIn, usesIn, type Call, type FunctionInfo, type SourceFile, type Use } from '../../project/model.js';
import { valueOfCall } from '../calls.js';
import type { Project } from '../project.js';
import { isBuilt, isWord, type Double } from './doubles.js';
import { testUses } from './test-files.js';
import type { TestRun } from './test-run.js';

/** Where a double goes. */
export interface Trail {
  /** The calls that may be made on it, with its stubs and the calls that set those up. */
  readonly calls: ReadonlySet<Call>;
  readonly uses: ReadonlySet<Use>;
  /** Where it goes on unseen, to any call that its type allows; nothing for anywhere. */
  readonly losses: Loss[] | undefined;
  readonly isLost: boolean;
  /** It replaces only some methods. */
  readonly isPartial: boolean;
  /** It is stored in a static property, where it outlives its test. */
  readonly isStatic: boolean;
}

export interface Limits {
  /** It ends at each stub that gives the method of this name one result. */
  answered?: string;
  /** It goes through no other code. */
  testRun?: TestRun;
}

/** Sends a probe through the graph from the calls that give one double, and acts as the double would. */
export class Follower implements Trail, Sightings {
  readonly calls = new Set<Call>();
  readonly uses = new Set<Use>();
  readonly isPartial: boolean;
  private readonly probe: Token;
  private readonly running = new Set<FunctionInfo>();
  private readonly sites = new Set<Site>();

  /** `onSite` is told of each call on the double. */
  constructor(
    readonly double: Double,
    { answered, testRun }: Limits,
    private readonly project: Project,
    private readonly onSite?: (site: Site) => void,
  ) {
    const { makers = [], only, runsRealMethods, isGenerated } = double;
    const hasMoreArguments = !isGenerated && makers.some(({ facts }) => facts.args.length > 1);
    const isPlain = !hasMoreArguments && !testUses('addsType', double, project);
    this.isPartial =
      only !== undefined || !!runsRealMethods || (!isGenerated && testUses('keepsMethods', double, project));
    const endsAt = ({ facts }: Call): boolean => !!facts.stub && facts.name === answered;
    const mayEnter = testRun && ((scope: FunctionInfo): boolean => testRun.has(scope));
    this.probe = project.probes.open({ class: double.class, exact: isPlain, mayEnter, endsAt }, this);
  }

  get losses(): Loss[] | undefined {
    return this.double.makers && this.project.probes.lossesOf(this.probe);
  }

  get isLost(): boolean {
    return this.losses?.length !== 0;
  }

  get isStatic(): boolean {
    return this.project.probes.isStatic(this.probe);
  }

  /** PHP calls the magic methods by itself, and the maker may call the constructor. */
  start(): this {
    const { class: doubled, makers = [] } = this.double;
    for (const maker of makers) this.giveAsResultOf(maker);
    const isConstructed = isBuilt(this.double, this.project);
    const skipsClone = (maker: Call): boolean =>
      isWord('skipsClone', maker, this.project) &&
      this.project.targetsOf(maker).functions.every(({ file }) => file.origin !== 'project');
    const isCloned = !makers.every(skipsClone);
    for (const key of new Set([...doubled.ancestors].flatMap(({ methods }) => [...methods.keys()]))) {
      const isSkipped = key === '__construct' ? !isConstructed : key === '__clone' && !isCloned;
      if (key.startsWith('__') && !isSkipped) this.run(doubled.findMethod(key));
    }
    return this;
  }

  onCall(site: Site): void {
    if (this.sites.has(site) || site.isOwn) return;
    this.sites.add(site);
    this.onSite?.(site);
    if (site.key.includes('*')) this.project.probes.lose(this.probe, { scope: site.place.scope });
    if (site.call) this.callOn(site.call);
  }

  onUse(use: Use): void {
    if (!use.facts.own) this.use(use);
  }

  private callOn(call: Call): void {
    const { double, project } = this;
    const { name, form, named, keyword } = call.facts;
    if (this.calls.has(call)) return;
    this.calls.add(call);
    if (named === 'stub' || named === 'check' || form === 'new') return;
    // `parent::`, `self::` and a private method pick a declaration whatever the object's class.
    const isPrivate = call.scope.owner?.methods.get(name)?.facts.visibility === 'private';
    const isBoundEarly = keyword === 'parent' || keyword === 'self' || (isPrivate && call.facts.own !== undefined);
    for (const callee of isBoundEarly ? project.targetsOf(call).functions : []) this.run(callee, call);
    const method = double.class.findMethod(form === 'invoke' ? '__invoke' : name);
    // The library's own calls on a double give it back, or something that leads back to it.
    if (!method) return this.giveAsResultOf(call);
    const { visibility, final, returnType } = method.facts;
    if (this.isPartial || final || visibility !== 'public') this.run(method, call);
    const mayBeSelf = returnType?.ref.some((part) => part === 'static' || part === 'self');
    if (mayBeSelf || testUses('givesSelf', double, project)) this.giveAsResultOf(call);
  }

  private use(use: Use): void {
    this.uses.add(use);
    const field = this.double.class.findField(use.facts.name);
    for (const hook of [field?.facts.hooks?.get, field?.facts.hooks?.set]) this.run(field?.file.functions[hook ?? -1]);
  }

  /** A real method runs with the double for `$this`. */
  private run(method: FunctionInfo | undefined, call?: Call): void {
    if (!method || method.facts.abstract || method.facts.static || method.file.origin === 'builtin') return;
    if (call && this.project.returnsThis(method)) this.giveAsResultOf(call);
    if (this.running.has(method)) return;
    this.running.add(method);
    const { file, facts } = method;
    for (const inner of callsIn(method)) if (inner.facts.own !== undefined) this.callOn(inner);
    for (const use of usesIn(method)) if (use.facts.own) this.use(use);
    if (facts.escapesAt === undefined) return;
    const isSelf = (value: Value): boolean => file.term(value)[1] === facts.class;
    for (const value of file.valuesOf('this').filter(isSelf)) this.giveAs(file, value);
  }

  private giveAsResultOf(call: Call): void {
    this.giveAs(call.file, valueOfCall(call));
  }

  private giveAs(file: SourceFile, value: Value | undefined): void {
    const { graph } = this.project;
    graph.machinery.network.seed(graph.nodeOf(file, value), this.probe);
  }
}
