import type { Location } from '../base/location.js';
import type { CallFacts, FieldFacts, FunctionFacts, UseFacts } from '../facts/facts.js';
import type { Callers, Targets } from '../types/dispatch.js';
import type { Cell } from '../types/solver.js';
import type { ClassInfo } from './class-info.js';
import type { SourceFile } from './source-file.js';

/** Facts, each joined to the file and class that it belongs to. */

export type { SourceFile };

export interface FunctionInfo {
  file: SourceFile;
  facts: FunctionFacts;
  /** The class that it stands in, also for a closure. */
  owner: ClassInfo | undefined;
  /** What inference has learnt of it. A map from functions would take as long to consult as the rest of a step. */
  callers: Callers | undefined;
  resultCell: Cell | undefined;
  parameterCells: (Cell | undefined)[] | undefined;
  returnsThis: boolean | undefined;
  hasUnseenCallers: boolean | undefined;
}

export function functionInfo(file: SourceFile, facts: FunctionFacts, owner: ClassInfo | undefined): FunctionInfo {
  return {
    file,
    facts,
    owner,
    callers: undefined,
    resultCell: undefined,
    parameterCells: undefined,
    returnsThis: undefined,
    hasUnseenCallers: undefined,
  };
}

export interface Method extends FunctionInfo {
  owner: ClassInfo;
}

export interface Field {
  file: SourceFile;
  facts: FieldFacts;
  owner: ClassInfo;
}

export interface Call {
  file: SourceFile;
  facts: CallFacts;
  scope: FunctionInfo;
  /** Kept once the receiver's type is final. */
  targets: Targets | undefined;
  /** The targets that list it among their callers so far. */
  listed: Targets | undefined;
}

export interface Use {
  file: SourceFile;
  facts: UseFacts;
  scope: FunctionInfo;
}

export function locate({ file, facts }: { file: SourceFile; facts: { line: number } }): Location {
  return { path: file.path, line: facts.line };
}

/** The calls in a function, those of its closures included. */
export function callsIn({ file, facts }: FunctionInfo): Call[] {
  return file.callsBetween(facts.firstCall, facts.endCall);
}

export function usesIn({ file, facts }: FunctionInfo): Use[] {
  return file.uses.slice(facts.firstUse, facts.endUse);
}

export function isWrite({ facts: { access } }: Use): boolean {
  return access !== 'read' && access !== 'isset' && access !== 'object-write' && access !== 'argument';
}

export function bySourceOrder<T extends Call | Use>(items: Iterable<T>): T[] {
  return [...items].sort((a, b) =>
    a.file === b.file ? a.facts.line - b.facts.line : a.file.path < b.file.path ? -1 : 1,
  );
}
