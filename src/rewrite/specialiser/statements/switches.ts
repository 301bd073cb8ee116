import type { Switch, SwitchCase } from '../../../php/nodes.js';
import { compare } from '../expressions/lookups.js';
import { fold } from '../expressions/operands.js';
import type { Frame } from '../frame.js';

/** The cases from the matching label to the end of the `switch`, which is how PHP falls through. */
export function chosenCases(frame: Frame, statement: Switch): SwitchCase[] | undefined {
  const { trace } = frame;
  const subject = fold(frame, statement.subject);
  const answers = statement.cases.map(({ test }) => (test ? compare(frame, subject, fold(frame, test), false) : false));
  const first = answers.findIndex((answer) => answer !== false);
  const isDecided = subject.value !== undefined && (first < 0 || answers[first]);
  trace[isDecided ? 'decided' : 'undecided'].add(statement);
  if (!isDecided) return undefined;
  const start = first < 0 ? statement.cases.findIndex(({ test }) => !test) : first;
  trace.taken.add(statement.cases[start] ?? statement);
  return start < 0 ? [] : statement.cases.slice(start);
}
