import { inFile, insert, replace, type Edit, type FileEdit, type Part } from '../../edit/edit.js';
import type { StubSite } from '../../facts/facts.js';
import { shortName } from '../../facts/type-ref.js';
import { indentAt } from '../../php/lines.js';
import type { SourceFile } from '../../project/model.js';
import type { HookStub, Project } from '../../query/project.js';
import type { PlannedProperty } from '../declarations/planned-property.js';
import { hookStubFor, isAssignable, type Stubbing } from './stubs.js';

const IMPORT = /^use ([\w\\]+)[^;\n]*;\r?\n/gm;

/** Turns a stub that has passed its checks into an assignment, or into a stub of the get hook. */
export function rewriteStub(stubbing: Stubbing, property: PlannedProperty, project: Project): FileEdit[] {
  const { file, facts } = stubbing.stub;
  const source = project.input.source(file.path);
  if (!facts.stub) return [];
  if (isAssignable(stubbing.double, property)) {
    return inFile(file.path, [replace(facts.stub.calls, `->${property.name} = `, carriedAnswer(facts.stub, source))]);
  }
  const hook = hookStubFor(stubbing, property, project);
  return hook ? inFile(file.path, nameHook(facts.stub, hook, file, source)) : [];
}

/** A result that stood on a later line moves up to the `=`, and its further lines move left with it. */
function carriedAnswer({ answer, calls }: StubSite, source: string): Part {
  if (typeof answer === 'string') return answer;
  const from = indentAt(source, answer.start);
  const to = indentAt(source, calls.start);
  return { ...answer, reindent: from === to ? undefined : { from, to } };
}

/** The class is imported where the file has a block of imports and the name is free, else written in full. */
function nameHook({ name }: StubSite, { className, call }: HookStub, file: SourceFile, source: string): Edit[] {
  const short = shortName(className);
  const imports = [...source.slice(0, file.facts.classes[0]?.layout?.start ?? 0).matchAll(IMPORT)];
  const last = imports.at(-1);
  const shortened = replace(name, `${short}::${call}`);
  if (imports.some(([line]) => line.startsWith(`use ${className};`))) return [shortened];
  const hasOneNamespace = (source.match(/^\s*namespace\b/gm) ?? []).length <= 1;
  if (!last || !hasOneNamespace || source.includes(short)) return [replace(name, `\\${className}::${call}`)];
  const next = imports.find(([, imported = '']) => imported === 'function' || imported > className);
  return [insert(next?.index ?? last.index + last[0].length, `use ${className};\n`), shortened];
}
