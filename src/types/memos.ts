import type { Call, FunctionInfo, SourceFile } from '../project/model.js';
import type { Cell } from './solver.js';
import type { Targets } from './targets.js';

// What inference keeps in the `memo` slots of files, functions and calls. A class's slot holds its types; see type.ts.

export interface Callers {
  calls: Call[];
  /** Changes when a call is added. */
  signal: Cell;
  /** Whether all calls that could reach the function are being watched. */
  watched: boolean;
}

export interface FunctionMemo {
  callers: Callers | undefined;
  resultCell: Cell | undefined;
  parameterCells: (Cell | undefined)[] | undefined;
  returnsThis: boolean | undefined;
  hasUnseenCallers: boolean | undefined;
}

export function memoOf(target: FunctionInfo): FunctionMemo {
  target.memo ??= emptyMemo();
  return target.memo as FunctionMemo;
}

function emptyMemo(): FunctionMemo {
  return {
    callers: undefined,
    resultCell: undefined,
    parameterCells: undefined,
    returnsThis: undefined,
    hasUnseenCallers: undefined,
  };
}

/** The solver's cell for each of the file's terms that has been asked for. */
export function cellsOf(file: SourceFile): (Cell | undefined)[] {
  file.memo ??= new Array<Cell | undefined>(file.packed.termCount);
  return file.memo as (Cell | undefined)[];
}

/** A call's targets are kept once its receiver's type is final. */
export function keptTargets(call: Call): Targets | undefined {
  return call.memo as Targets | undefined;
}

export function keepTargets(call: Call, targets: Targets): Targets {
  call.memo = targets;
  return targets;
}
