import type { Term, Value } from '../../facts/facts.js';
import type { TypeRef } from '../../facts/type-ref.js';
import type { Call, FunctionInfo, SourceFile, Use } from '../../project/model.js';
import type { Project } from '../project.js';
import { ForwardSearch, type Depth, type Frame, type Step } from '../trails/forward-search.js';
import { isCalledUnseen, readsOf, type FileTest } from '../trails/unseen-readers.js';
import { doublesByFile, isWord, type Double } from './doubles.js';
import { admits, callbacksOf, isCalledByRunner, isOtherTest, isTestCase, testFilesOf, testUses } from './passages.js';
import type { TestRun } from './test-run.js';

/** Where a double goes. */
export interface Trail {
  /** The calls that may be made on it, with its stubs and the calls that set those up. */
  calls: ReadonlySet<Call>;
  uses: ReadonlySet<Use>;
  /** It goes somewhere that is not seen, so any call that its type allows may meet it. */
  isLost: boolean;
  /** It replaces only some methods. */
  isPartial: boolean;
  /** It is stored in a static property, where it outlives its test. */
  isStatic: boolean;
}

const MOST_STEPS = 600;

/** Follows one double forwards from the calls that give it. */
export class TrailSearch extends ForwardSearch {
  private readonly isPlain: boolean;
  private readonly isPartial: boolean;
  private readonly testFiles: ReadonlySet<SourceFile>;
  private isArgument = false;
  private isStatic = false;

  /** The search ends at each stub that gives the method `answered` one result. */
  constructor(
    private readonly double: Double,
    private readonly answered: string | undefined,
    private readonly testRun: TestRun,
    project: Project,
    private readonly callsAnsweredBy: (answer: Call) => Call[] | undefined,
  ) {
    super(double.class, project, MOST_STEPS);
    const { makers = [], only, runsRealMethods, isGenerated } = double;
    const hasMoreArguments = !isGenerated && makers.some(({ facts }) => facts.args.length > 1);
    this.testFiles = testFilesOf(double);
    this.isPlain = !hasMoreArguments && !testUses('addsType', double, project);
    this.isPartial =
      only !== undefined || !!runsRealMethods || (!isGenerated && testUses('keepsMethods', double, project));
  }

  run(): Trail {
    this.runUntilLost();
    return this.finish();
  }

  /** Most questions are answered by the loss, so the rest of a lost trail is followed only once it is read. */
  runLazily(): Trail {
    this.runUntilLost();
    if (!this.isLost) return this.finish();
    const whole = (): Trail => this.finish();
    return {
      isLost: true,
      isPartial: this.isPartial,
      get calls(): Trail['calls'] {
        return whole().calls;
      },
      get uses(): Trail['uses'] {
        return whole().uses;
      },
      get isStatic(): boolean {
        return whole().isStatic;
      },
    };
  }

  private runUntilLost(): void {
    const { makers } = this.double;
    if (!makers) this.lose();
    for (const maker of makers ?? []) this.pushResult(maker, 0, undefined);
    this.drain(true);
    if (!this.isLost) this.runImplicitMethods();
    this.drain(true);
  }

  private finish(): Trail {
    this.drain();
    const { calls, uses, isLost, isPartial, isStatic } = this;
    return { calls, uses, isLost, isPartial, isStatic };
  }

  /** PHP calls the magic methods by itself, and the maker may call the constructor. */
  private runImplicitMethods(): void {
    const { class: doubled, makers = [], isGenerated } = this.double;
    const skips = (call: Call): boolean =>
      call.facts.args.length <= 1 && isWord('skipsConstructor', call, this.project);
    const isBuilt = !isGenerated && ![...makers, ...this.calls].some(skips);
    const keys = new Set([...doubled.ancestors].flatMap(({ methods }) => [...methods.keys()]));
    for (const key of keys) {
      const method = key.startsWith('__') && (isBuilt || key !== '__construct') ? doubled.findMethod(key) : undefined;
      if (method) this.runOn(method, undefined, undefined);
    }
  }

  /** Once the trail is lost, only its stubs are left to find. */
  protected mayRun(scope: FunctionInfo): boolean {
    return this.isLost ? this.testFiles.has(scope.file) : !isOtherTest(scope, this.double) && this.testRun.has(scope);
  }

  protected admits({ file, value }: Step): boolean {
    if (this.isLost && !this.testFiles.has(file)) return false;
    const type = this.isPlain ? declaredTypeOf(file, value) : undefined;
    return !type || admits(type, this.double.class, this.project);
  }

  protected override visitTerm(term: Term, step: Step): void {
    const call = term[0] === 'passed' ? step.file.call(term[2]) : undefined;
    if (!call?.facts.stub || call.facts.name !== this.answered) super.visitTerm(term, step);
  }

  protected callOn(call: Call, frame: Frame | undefined): void {
    const { double, project } = this;
    const { name, form, named } = call.facts;
    this.calls.add(call);
    if (named === 'stub' || named === 'check' || form === 'new') return;
    if (form !== 'invoke' && !name) return this.lose();
    const method = double.class.findMethod(form === 'invoke' ? '__invoke' : name);
    this.runBoundEarly(call, frame);
    // The library's own calls on a double give it back, or something that leads back to it.
    if (!method) return this.pushResult(call, 0, frame);
    const { visibility, final, returnType } = method.facts;
    if (this.isPartial || final || visibility !== 'public') this.runOn(method, call, frame);
    const mayBeSelf = returnType?.ref.some((part) => part === 'static' || part === 'self');
    if (mayBeSelf || testUses('givesSelf', double, project)) this.pushResult(call, 0, frame);
  }

  protected pass(call: Call, position: number, step: Step): void {
    const { project } = this;
    const { functions, unknown, missing } = project.targetsOf(call);
    const isOwn = functions.length > 0 && functions.every(({ file }) => file.origin === 'project');
    if (!isOwn && (this.passToLibrary(call, step) || this.passToReflected(call) || this.passToConstructor(call))) {
      return;
    }
    const namesakes = unknown ? (project.catalogue.methods.get(call.facts.name) ?? []) : [];
    const callees = [...functions, ...namesakes];
    if (missing || callees.length === 0 || (functions.length > 0 && !isOwn)) this.lose();
    for (const callee of callees) {
      if (callee.file.origin === 'project') this.bind(callee, call, position, step);
    }
    if (call.facts.form === 'method') this.passToStub();
  }

  /** Returns whether the call is one that a library of doubles is known to have. */
  private passToLibrary(call: Call, { depth, frame }: Step): boolean {
    const { project } = this;
    if (isWord('wrapsAnswer', call, project)) this.pushResult(call, 'any', frame);
    else if (isWord('answers', call, project)) {
      const answered = this.callsAnsweredBy(call)?.filter(({ scope }) => this.mayRun(scope));
      if (!answered) this.lose();
      for (const source of answered ?? []) this.pushResult(source, depth === 0 ? 0 : 'any', undefined);
    } else return isWord('compares', call, project) && (this.testFiles.has(call.file) || isTestCase(call.scope.owner));
    return true;
  }

  /** Returns whether the call hands its arguments to the constructor of another double. */
  private passToConstructor(call: Call): boolean {
    const { project } = this;
    if (!isWord('takesConstructorArguments', call, project)) return false;
    const beside = (doublesByFile(project).get(call.file) ?? []).filter(({ scope }) => scope === call.scope);
    const constructors = beside.flatMap((double) => double.class.findMethod('__construct') ?? []);
    if (constructors.length === 0 || constructors.some(({ file }) => file.origin !== 'project')) return false;
    for (const constructor of constructors) this.bindParameters(constructor, undefined, 'any', undefined);
    return true;
  }

  /** The receiver may be another double, which hands its arguments to the test's closures. */
  private passToStub(): void {
    if (this.isArgument) return;
    this.isArgument = true;
    if (testUses('givesArgument', this.double, this.project)) this.lose();
    for (const callback of callbacksOf(this.double, this.project)) {
      this.bindParameters(callback, undefined, 'any', undefined);
    }
  }

  protected leave(scope: FunctionInfo, depth: Depth): void {
    const { double, project } = this;
    const mayRun: FileTest = (file) => this.testRun.touches(file);
    if (isCalledByRunner(scope, double, project) || isCalledUnseen(scope, mayRun, project)) this.lose();
    this.returnToCallers(scope, depth);
  }

  protected readsOf(write: Use): Use[] | undefined {
    this.isStatic ||= !!write.facts.static;
    return readsOf(write, (file) => this.testRun.touches(file), this.project);
  }
}

/** What a check or a parameter's declaration lets through. */
function declaredTypeOf(file: SourceFile, value: Value): TypeRef | undefined {
  const term = file.term(value);
  if (term[0] === 'is') return term[2];
  const parameter = term[0] === 'parameter' ? file.functions[term[1]]?.facts.parameters[term[2]] : undefined;
  return parameter?.type?.ref;
}
