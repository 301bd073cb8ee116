import { append, cached } from '../../base/maps.js';
import type { Trace } from '../../base/trace.js';
import { exactly } from '../../base/word-tables.js';
import type { Value } from '../../facts/facts.js';
import { locate, type Call, type ClassInfo, type SourceFile } from '../../project/model.js';
import { callsNamed, leavesProject } from '../../query/calls.js';
import { argumentsOf, descendingFrom, reaching } from '../../query/class-traces.js';
import { callsInto, declares, dependsOn, isCallInto } from '../../query/libraries.js';
import { literalsOf, optionValues, projectClassesIn, quotes } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import { localSourcesOf } from '../../query/values.js';
import { isOpen } from '../../types/type.js';
import { component } from './components.js';
import { stepsOf, type PathStep } from './paths.js';
import { placesAt } from './property-access.js';

/** A form takes the name of each field for a property path on its data. */

export const FORM = component('form', 'Form');
export const FORM_TYPES = ['AbstractType', 'FormTypeInterface'].map((name) => FORM.namespace + name);
export const FORM_OPTIONS = exactly('data_class (?:hash_)?property_path');
const CONTROLLER_METHODS = ['createform', 'createformbuilder', 'createnamedbuilder', 'createnamed'];
const FACTORY_METHODS = ['create', 'createbuilder', 'setdata'];

/** The code that builds forms, and the classes whose objects the forms of each file may hold. */
class Forms {
  /** The calls that add a field. */
  readonly fields: Call[];
  private readonly types: Set<SourceFile>;
  /** The calls that make a form or give it data. */
  private readonly factories: Call[];
  private readonly files: SourceFile[];
  /** For each file, those that name one of its classes. */
  private readonly namers = new Map<SourceFile, SourceFile[]>();
  private readonly given = new Map<SourceFile, ClassInfo[]>();
  private readonly held = new Map<SourceFile, ClassInfo[]>();

  constructor(
    private readonly project: Project,
    shortcuts: Call[],
  ) {
    this.factories = [...shortcuts, ...callsInto(project, FORM.namespace, ...FACTORY_METHODS)];
    this.types = new Set([...descendingFrom(project, ...FORM_TYPES).keys()].map(({ file }) => file));
    const extensions = descendingFrom(project, `${FORM.namespace}AbstractTypeExtension`).keys();
    const builders = new Set([...this.types, ...[...extensions, ...shortcuts].map(({ file }) => file)]);
    const isOnBuilder = (call: Call): boolean =>
      (builders.has(call.file) && isOpen(project.typeOf(call.file, call.facts.target))) ||
      isCallInto(FORM.namespace, call, project);
    this.fields = callsNamed(project, 'add', 'create').filter(
      (call) => call.facts.form === 'method' && isOnBuilder(call),
    );
    this.files = [...new Set([...builders, ...[...this.factories, ...this.fields].map(({ file }) => file)])];
    for (const file of this.files) {
      for (const named of new Set(projectClassesIn(file, project))) append(this.namers, named.file, file);
    }
  }

  /** A listener, an extension or a helper may add its fields to any form. */
  dataOf(file: SourceFile): ClassInfo[] {
    return cached(this.held, file, () => {
      const isTrait = file.classes.some(({ facts }) => facts.form === 'trait');
      const isOwner = this.types.has(file) || isTrait || this.factories.some((call) => call.file === file);
      return [...new Set((isOwner ? this.withUsers(file) : this.files).flatMap((source) => this.givenIn(source)))];
    });
  }

  /** The file, with those whose forms get its fields for their own. */
  private withUsers(start: SourceFile): SourceFile[] {
    const files = new Set([start]);
    for (const file of files) {
      const heirs = file.classes.flatMap(({ descendants }) => descendants.map((heir) => heir.file));
      const namers = (this.namers.get(file) ?? []).filter((namer) => this.mayLendData(namer, file));
      for (const user of [...heirs, ...namers]) files.add(user);
    }
    const parents = [...files].flatMap((file) => this.parentsOf(file));
    return [...new Set([...files, ...parents])];
  }

  /** A type that embeds another gives it no data of its own class, unless one of them asks for that. */
  private mayLendData(namer: SourceFile, file: SourceFile): boolean {
    if (!this.types.has(namer)) return false;
    const sharesData = quotes(namer, 'inherit_data') || quotes(file, 'inherit_data');
    return sharesData || hasParent(namer) || optionValues(namer, /^data_class$/).length > 1;
  }

  private parentsOf(file: SourceFile): SourceFile[] {
    const named = hasParent(file) || !this.types.has(file) ? projectClassesIn(file, this.project) : [];
    return [...file.classes, ...named]
      .flatMap(({ ancestors }) => [...ancestors].map((above) => above.file))
      .filter((above) => this.types.has(above));
  }

  /** Its `data_class`, and what the calls that make a form of it are given. */
  private givenIn(file: SourceFile): ClassInfo[] {
    return cached(this.given, file, () => {
      const { project } = this;
      const named = optionValues(file, /^data_class$/);
      if (named.includes('*') || (named.length === 0 && quotes(file, 'data_class'))) return [...project.classes];
      const namesType = ({ file: caller, facts }: Call): boolean =>
        facts.args.some((value) =>
          project.typeOf(caller, value).atoms.some((atom) => atom.form === 'name' && atom.class.file === file),
        );
      const calls = this.factories.filter((call) => (this.types.has(file) ? namesType(call) : call.file === file));
      const sinks = calls.flatMap((call) => argumentsOf(call));
      const optioned = this.types.has(file)
        ? calls.filter((call) => call.file !== file).flatMap((call) => optionValues(call.file, /^data_class$/))
        : [];
      const classes = [...named, ...optioned].flatMap((name) => project.hierarchy.projectClass(name) ?? []);
      return [...classes, ...reaching(project, sinks, 'value').keys()];
    });
  }
}

function hasParent({ classes }: SourceFile): boolean {
  return classes.some(({ methods }) => methods.has('getparent'));
}

/** The first argument may also be a form or a builder, which has got its name elsewhere. */
function fieldNames(call: Call, project: Project): string[] {
  const { file, facts } = call;
  const [first] = facts.args;
  if (first === undefined || project.typeOf(file, first).atoms.length > 0) return [];
  const names = project.namesOf(file, first);
  return names.includes('*') && replacesField(call, first) ? [] : names;
}

/** The name is only ever that of a child of the same form: its key in a loop, or its `getName()`. */
function replacesField({ file, facts }: Call, name: Value): boolean {
  const [form, ...others] = localSourcesOf(file, facts.target);
  const receiversOf = (value: Value, keys: RegExp): Value[] => {
    const term = file.term(value);
    const call = term[0] === 'result' ? file.call(term[1]).facts : undefined;
    return call && keys.test(call.name) ? localSourcesOf(file, call.target) : [];
  };
  const isChild = (value: Value): boolean =>
    value === form || receiversOf(value, /^(?:all|get)$/).includes(form as Value);
  const children = localSourcesOf(file, name).map((source) => {
    const term = file.term(source);
    return term[0] === 'key' ? localSourcesOf(file, term[1]) : receiversOf(source, /^getname$/);
  });
  return (
    others.length === 0 && children.length > 0 && children.every((found) => found.length > 0 && found.every(isChild))
  );
}

export function formSteps(project: Project): PathStep[] {
  if (declares(project, FORM)) return [];
  // A controller needs to import nothing for these.
  const shortcuts = callsNamed(project, ...CONTROLLER_METHODS).filter((call) => leavesProject(call, project));
  if (shortcuts.length === 0 && !dependsOn(project, FORM)) return [];
  const forms = new Forms(project, shortcuts);
  const stepsAt = (file: SourceFile, line: number, path: string): PathStep[] => {
    const places = placesAt({ path: file.path, line });
    const tracesTo = (owner: ClassInfo): Trace[] =>
      forms.dataOf(file).some((data) => data.overlaps(owner)) ? places : [];
    return stepsOf(path, { access: 'write', isField: true, tracesTo }, places);
  };
  const named = forms.fields.flatMap((call) =>
    fieldNames(call, project).flatMap((name) => stepsAt(call.file, locate(call).line, name)),
  );
  const files = project.hierarchy.files;
  const paths = files.flatMap((file) =>
    literalsOf(file).options.flatMap(([option, path, line]) =>
      option.endsWith('property_path') ? stepsAt(file, line, path) : [],
    ),
  );
  return [...named, ...paths];
}
