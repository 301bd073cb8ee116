import { asBytes, readable } from '../../src/base/latin1.js';
import { Names } from '../../src/facts/summary/state/names.js';
import { lower } from '../../src/facts/type-ref.js';
import { lineCounter } from '../../src/php/lines.js';
import type { ClassDeclaration, MethodCall, Name, StaticCall, SyntaxTree } from '../../src/php/nodes.js';
import type { ClassInfo, SourceFile } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';

/** Class names are full, without a leading backslash. */
export interface ClassSummary {
  name: string;
  form: 'class' | 'interface' | 'trait' | 'enum';
  /** From the root. Absent for PHP's own classes. */
  path?: string;
  /** All that it extends, implements or uses, at any distance. */
  ancestors: string[];
  /** The methods that it declares itself. */
  methods: string[];
  /** The properties that it declares itself, without the `$`. */
  properties: string[];
}

/** What the whole project says, as it was before the run. Nodes must come from the file being transformed. */
export interface ProjectIndex {
  /** Looks in the project, in PHP itself and in vendor code. */
  findClass(name: string): ClassSummary | undefined;
  /**
   * The full name that a class name or declaration stands for. Not for `self`, `static`, `parent` and
   * anonymous classes.
   */
  classNameOf(node: Name | ClassDeclaration): string | undefined;
  /** The classes that declare the methods which a call can reach, or `undefined` when that is not certain. */
  targetsOf(call: MethodCall | StaticCall): string[] | undefined;
}

export interface OpenFile {
  indexed: SourceFile;
  source: string;
  encoding: 'utf8' | 'latin1';
  tree: () => SyntaxTree;
}

export function projectIndex(project: Project, { indexed, source, encoding, tree }: OpenFile): ProjectIndex {
  let lineAt: ((offset: number) => number) | undefined;
  return {
    findClass(name): ClassSummary | undefined {
      const found = project.hierarchy.resolve(asBytes(name.replace(/^\\/, '')));
      return found.missing ? undefined : summaryOf(found);
    },

    classNameOf(node): string | undefined {
      const names = namesAt(tree(), node.start);
      if (node.kind === 'class') return node.name && names.declared(node.name.text);
      return /^(?:self|static|parent)$/i.test(node.text) ? undefined : names.class(node.text);
    },

    // The index knows a call by its line and name, so calls that share both must agree.
    targetsOf({ kind, name }): string[] | undefined {
      if (name.kind !== 'identifier') return undefined;
      lineAt ??= lineCounter(source);
      const line = lineAt(name.start);
      const key = lower(Buffer.from(name.text, encoding).toString('latin1'));
      const form = kind === 'methodCall' ? 'method' : 'static';
      const calls = indexed.calls.filter(
        ({ facts }) => facts.line === line && facts.name === key && facts.form === form && !facts.named,
      );
      const [first, ...others] = calls.map((call) => declaringClasses(project, call));
      return others.every((other) => other?.join() === first?.join()) ? first : undefined;
    },
  };
}

function declaringClasses(project: Project, call: SourceFile['calls'][number]): string[] | undefined {
  const { functions, unknown, missing } = project.targetsOf(call);
  if (unknown || missing) return undefined;
  const owners = functions.flatMap(({ owner }) => (owner ? readable(owner.name) : []));
  return [...new Set(owners)].sort();
}

function summaryOf(found: ClassInfo): ClassSummary {
  return {
    name: readable(found.name),
    form: found.facts.form,
    ...(found.file.origin !== 'builtin' && { path: found.file.path }),
    ancestors: [...found.ancestors].filter((ancestor) => ancestor !== found).map((ancestor) => readable(ancestor.name)),
    methods: [...found.methods.values()].map((method) => readable(method.facts.name)),
    properties: [...found.fields.keys()].map(readable),
  };
}

function namesAt({ statements }: SyntaxTree, offset: number): Names {
  const namespace = statements
    .filter((statement) => statement.kind === 'namespace')
    .findLast((block) => block.start <= offset);
  const names = new Names(namespace?.name ?? '');
  for (const statement of namespace?.statements ?? statements) {
    if (statement.kind === 'use' && statement.start < offset) names.import(statement);
  }
  return names;
}
