import { fromRoot } from '../base/paths.js';
import type { Migration } from '../index.js';
import { githubReport } from '../report/ci/github.js';
import { sarifReport } from '../report/ci/sarif.js';
import { htmlReport } from '../report/html.js';
import { jsonReport } from '../report/json.js';
import { markdownReport } from '../report/markdown.js';
import { displayedDiff, unifiedDiff } from '../report/text/diff.js';
import { plain } from '../report/text/style.js';
import { nearestWith } from '../workspace/discovery/root.js';
import type { Format } from './flags.js';
import { paintFor, print } from './terminal.js';
import { toolVersion } from './version.js';

const REPORTS: Record<Exclude<Format, 'diff'>, (migration: Migration) => string> = {
  json: jsonReport,
  sarif: (migration) => sarifReport(migration, repositoryPrefix(migration.root), toolVersion()),
  github: (migration) => githubReport(migration, repositoryPrefix(migration.root)),
  html: htmlReport,
  markdown: markdownReport,
};

export async function printReport(migration: Migration, format: Format): Promise<void> {
  if (format !== 'diff') {
    await print(REPORTS[format](migration));
    return;
  }
  const paint = paintFor(process.stdout);
  const isDisplayed = process.stdout.isTTY || paint !== plain;
  for (const change of migration.changes()) {
    const diff = isDisplayed ? displayedDiff(change, paint) : Buffer.from(unifiedDiff(change), 'latin1');
    if (!(await print(diff))) return;
  }
}

/** Code hosts know files by their path in the repository. */
function repositoryPrefix(root: string): string {
  const path = fromRoot(nearestWith('.git', root) ?? root, root);
  return path && `${path}/`;
}
