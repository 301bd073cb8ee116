import type { ReasonText } from './text.js';

export const RUNNER_REASONS = {
  'edit-conflict': {
    meaning: 'The edits overlap those of an earlier finding in the same run.',
    advice: 'Apply this run, then run hookshift again.',
  },
  'follow-up': {
    meaning:
      'After the `--verify` command refuted something, the finding would edit a file that the write did not set out to change.',
    advice: 'Apply this run, then run hookshift again.',
  },
  'invalid-result': {
    meaning:
      "The edits would break a file's syntax or an access to a member, or reach into a file that this run may not change.",
    advice: 'This is a fault in the transform. Report it with the file, and make the change by hand.',
  },
  'lint-failed': {
    meaning: '`php -l` accepts a file before the edits and rejects it after them.',
    advice: "This is a fault in the transform. Report it with PHP's message, and make the change by hand.",
  },
  'verify-failed': {
    meaning: 'The `--verify` command passes without this finding and fails with it.',
    advice:
      "Read the command's output for the use that hookshift could not see. Rewrite that use, or mark the " +
      'member `@hookshift-ignore`.',
  },
  'declined': {
    meaning: 'The finding was not accepted in review.',
    advice:
      'If you rejected it, hookshift-decisions.json keeps later runs from offering it. `--retry` offers it again.',
  },
  'remembered': {
    meaning: 'An earlier review rejected the finding, or it made the `--verify` command fail.',
    advice: 'Pass `--retry` to offer it again, or delete its line in hookshift-decisions.json.',
  },
  'whole-class': {
    meaning: 'The run has `--whole-classes`, and another accessor of the class stays although it could be a property.',
    advice: 'Free that accessor, or mark it `@hookshift-ignore` to let the rest of the class convert.',
  },
  'deselected': { meaning: '`--skip` names the finding.', advice: 'Run without that flag to convert it.' },
  'transform-error': {
    meaning: 'A transform of your own threw an error on the file, or returned something other than source text.',
    advice: 'Fix the transform, or leave the file out with `--exclude`.',
  },
} as const satisfies Record<string, ReasonText>;
