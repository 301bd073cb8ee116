import { isTestCode } from '../../base/test-code.js';
import { UNKNOWN, type Value } from '../../facts/facts.js';
import { columnOf } from '../../graph/provider-rows.js';
import type { Call, ClassInfo, FunctionInfo, SourceFile, Use } from '../../project/model.js';
import { mayBe } from '../../types/type.js';
import { consumersIn, isCall } from '../consumers.js';
import { chainBefore } from '../doubles/chains.js';
import { isWord } from '../doubles/doubles.js';
import { literalsOf, stringAt } from '../literals.js';
import type { Project } from '../project.js';

/** Follows a string that names a method forwards through its file, to the calls that take their name from it. */

/** Whether the string only ever becomes the name of calls on known objects of other classes. */
export function isNameForOthers(word: string, file: SourceFile, owner: ClassInfo, project: Project): boolean {
  const lists = file.calls.filter((call) => isWord('listsMethods', call, project));
  if (lists.length === 0 && !file.calls.some(({ facts }) => facts.computed !== undefined)) return false;
  const holders = new NameTrail(file, project).from(word);
  const calls = holders ? file.calls.filter(({ facts }) => holders.has(facts.computed ?? UNKNOWN)) : [];
  const isOnOthers = ({ facts }: Call): boolean => {
    const { atoms } = project.typeOf(file, facts.target);
    return atoms.length > 0 && !atoms.some((atom) => mayBe(atom, owner) || atom.class.findMethod('__call'));
  };
  const isListed = lists.some(({ facts }) => facts.args.some((value) => holders?.has(value)));
  return (calls.length > 0 || isListed) && calls.every(isOnOthers);
}

class NameTrail {
  private readonly holders = new Set<Value>();

  constructor(
    private readonly file: SourceFile,
    private readonly project: Project,
  ) {}

  /** The values that may be the string or hold it; nothing where it may leave the file. */
  from(word: string): ReadonlySet<Value> | undefined {
    const { file, holders } = this;
    // Keys and the pieces of longer strings have no terms.
    if (literalsOf(file).keys.some(([key]) => key === word)) return undefined;
    for (const value of file.valuesOf('string')) if (stringAt(file, value) === word) holders.add(value);
    for (let size = -1; size < holders.size;) {
      size = holders.size;
      for (const value of holders) if (!this.follow(value)) return undefined;
    }
    return declaredValuesOf(file).some((value) => holders.has(value)) ? undefined : holders;
  }

  /** Returns whether all that takes the value is seen. */
  private follow(value: Value): boolean {
    const { of, returners, shares } = consumersIn(this.file);
    const takes = (consumer: Value | Call | Use): boolean => {
      if (typeof consumer !== 'number') return isCall(consumer) && this.pass(value, consumer);
      this.holders.add(consumer);
      return true;
    };
    const provides = (scope: FunctionInfo): boolean => this.passToTests(scope);
    return !shares.has(value) && (of.get(value) ?? []).every(takes) && (returners.get(value) ?? []).every(provides);
  }

  private pass(value: Value, call: Call): boolean {
    const { target, args, labels } = call.facts;
    if (target === value || labels) return false;
    if (isTestCode(call.file.path) && isWord('compares', call, this.project)) return true;
    // The double keeps the methods that its test names.
    if (isWord('listsMethods', call, this.project) && isOnBuilder(call)) return true;
    const { functions, unknown, missing } = this.project.targetsOf(call);
    if (unknown || missing || functions.length === 0) return false;
    if (functions.some(({ file, facts }) => file !== this.file || facts.parameters.some(({ variadic }) => variadic))) {
      return false;
    }
    for (const callee of functions) this.bind(callee, (position) => args[position] === value);
    return true;
  }

  /** Returns whether the function is a data provider, whose rows go to the tests of its class alone. */
  private passToTests(provider: FunctionInfo): boolean {
    const { owner, facts } = provider;
    if (!owner || owner.descendants.length > 0 || this.project.callsTo(provider).length > 0) return false;
    const methods = [...owner.ancestors].flatMap((ancestor) => [...ancestor.methods.values()]);
    const tests = methods.filter((method) => method.facts.providers?.includes(facts.key));
    for (const test of tests) {
      this.bind(test, (position) => columnOf(provider, position).some((cell) => this.holders.has(cell)));
    }
    return tests.length > 0 && tests.every(({ file }) => file === this.file);
  }

  private bind(callee: FunctionInfo, getsIt: (position: number) => boolean): void {
    const { parameters } = consumersIn(this.file);
    for (const [position, value] of parameters.get(this.file.functions.indexOf(callee)) ?? []) {
      if (getsIt(position)) this.holders.add(value);
    }
  }
}

function isOnBuilder(call: Call): boolean {
  return chainBefore(call).some(({ file, facts }) => file.kindOf(facts.args[0] ?? UNKNOWN) === 'className');
}

/** Constants and defaults, which code elsewhere can read. */
export function declaredValuesOf({ classes, functions }: SourceFile): Value[] {
  return [
    ...classes.flatMap(({ facts }) => facts.constants ?? []).map(([, value]) => value),
    ...classes.flatMap(({ facts }) => facts.fields).flatMap((field) => field.default?.value ?? []),
    ...functions.flatMap(({ facts }) => facts.parameters).flatMap((parameter) => parameter.default?.value ?? []),
  ];
}
