// Times whole processes on a copy of a project, and gives each beside a bare pass of the parser.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { FORMATS } from '../src/cli/flags.js';
import type { Migration } from '../src/index.js';
import { count, number, table } from '../src/report/text/style.js';
import { copyUnderOtherNamespaces } from './copies.js';
import { measureCommand, measureNode, type Measurement } from './measure.js';

const USAGE = 'usage: npm run bench -- DIR [--all] [--runs N] [--copies N] [--peer "COMMAND"]';
const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const LIBRARY = new URL('../dist/index.js', import.meta.url).href;
const BARE = fileURLToPath(new URL('bare-parse.mjs', import.meta.url));
const START_UP_RUNS = 11;
const TINY_CLASS = `<?php
class Box
{
    private int $size = 0;

    public function getSize(): int
    {
        return $this->size;
    }
}
`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '3' },
    copies: { type: 'string', default: '1' },
    all: { type: 'boolean' },
    peer: { type: 'string' },
  },
});
const [folder] = positionals;
const runs = Number(values.runs);
const copies = Number(values.copies);
if (folder === undefined || !(runs >= 1) || !(copies >= 1)) {
  console.error(USAGE);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'hookshift-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const project = join(scratch, 'project');
const cache = join(scratch, 'cache');
// npm runs scripts in the package's folder.
cpSync(resolve(process.env.INIT_CWD ?? '.', folder), project, { recursive: true, verbatimSymlinks: true });
copyUnderOtherNamespaces(project, copies - 1);

function preview(root: string, ...args: string[]): Promise<Measurement> {
  return measureNode([CLI, ...args, '--root', '.', '--accessors', 'remove'], root, { XDG_CACHE_HOME: cache });
}

type Measure = () => Promise<Measurement>;
type MeasurementsOf<Measures> = { [Position in keyof Measures]: Measurement };

/**
 * For each measure, the run with the median time. They take turns, so that a slow spell of the machine falls
 * on all.
 */
async function medians<Measures extends Measure[]>(
  times: number,
  ...measures: Measures
): Promise<MeasurementsOf<Measures>> {
  const results = measures.map((): Measurement[] => []);
  for (let round = 0; round < times; round++) {
    for (const [position, measure] of measures.entries()) results[position]?.push(await measure());
  }
  const middles = results.map((all) => all.sort((a, b) => a.seconds - b.seconds)[times >> 1]);
  return middles as MeasurementsOf<Measures>;
}

function coldPreview(root: string, ...args: string[]): Promise<Measurement> {
  rmSync(cache, { recursive: true, force: true });
  return preview(root, ...args);
}

let edits = 0;

/** Adds a method of a new name each time, so that no earlier plan fits. */
async function previewAfterEditing(file: string): Promise<Measurement> {
  const original = readFileSync(file, 'latin1');
  writeFileSync(file, original.replace(/\}\s*$/, `    private function added${++edits}() {}\n}\n`), 'latin1');
  return preview(project).finally(() => writeFileSync(file, original, 'latin1'));
}

/** Runs from an empty cache. */
function cold(...args: string[]): Measure {
  return () => coldPreview(project, ...args);
}

async function writeToCopy(): Promise<Measurement> {
  const copy = join(scratch, 'written');
  cpSync(project, copy, { recursive: true, verbatimSymlinks: true });
  return preview(copy, '--write', '--no-verify', '--no-php').finally(() => rmSync(copy, { recursive: true }));
}

function planInLibrary(): Promise<Measurement> {
  const script = `const { plan } = await import('${LIBRARY}'); await plan({ root: '.', accessors: 'remove', cache: false });`;
  return measureNode(['--input-type=module', '-e', script], project);
}

const threads = Math.max(availableParallelism(), 2);
const report = JSON.parse((await preview(project, '--format', 'json')).stdout.toString()) as Pick<
  Migration,
  'findings'
>;
const [finding] = report.findings.filter(({ transform }) => transform === 'accessors');
if (!finding) throw new Error(`${folder} has no accessor to plan for.`);
const { path } = finding.location;

const PREVIEWS: Record<string, Measure> = {
  'preview, cold': cold(),
  'preview, warm': () => preview(project),
  'preview, after an edit': () => previewAfterEditing(join(project, path)),
  'preview, --jobs 1': cold('--jobs', '1'),
  [`preview, --jobs ${threads}`]: cold('--jobs', String(threads)),
};
const OTHERS: Record<string, Measure> = {
  ...Object.fromEntries(
    FORMATS.filter((format) => format !== 'diff').map((format) => [`--format ${format}`, cold('--format', format)]),
  ),
  'one directory': cold(dirname(path)),
  'status': cold('status'),
  'blockers': cold('blockers'),
  'explain': cold('explain', finding.subject),
  '--write': writeToCopy,
  'plan()': planInLibrary,
};
const measures = Object.entries(values.all ? { ...PREVIEWS, ...OTHERS } : PREVIEWS);
const [bare, ...results] = await medians(
  runs,
  () => measureNode([BARE, '.'], project),
  ...measures.map(([, measure]) => measure),
);
const peer = values.peer === undefined ? undefined : await measureCommand(values.peer, project);

const tiny = join(scratch, 'tiny');
mkdirSync(tiny);
writeFileSync(join(tiny, 'Box.php'), TINY_CLASS);
const [idle, oneFile] = await medians(
  START_UP_RUNS,
  () => measureNode(['-e', '0'], tiny),
  () => coldPreview(tiny),
);

const rows: [string, Measurement | undefined][] = [
  ['php-parser, one thread', bare],
  ...measures.map(([name], position): [string, Measurement | undefined] => [name, results[position]]),
  [`peer (exit code ${peer?.exitCode})`, peer],
];
const ratio = (a: Measurement, b: Measurement): string => `${(a.seconds / b.seconds).toFixed(2)}x`;
const { files, lines } = JSON.parse(bare.stdout.toString()) as { files: number; lines: number };
const [first, warm, , single, threaded] = results;
const identical = [warm, single, threaded].every((run) => first && run?.stdout.equals(first.stdout));
const references = peer ? [bare, peer] : [bare];

function cells(name: string, run: Measurement): (string | number)[] {
  const ratios = references.map((reference) => ratio(run, reference));
  return [name, run.seconds.toFixed(2), Math.round(run.peakKilobytes / 1024), ...ratios];
}

function describeMachine(): string {
  const processor = cpus()[0]?.model ?? 'Unknown processor';
  const gibibytes = Math.round(totalmem() / 2 ** 30);
  return `${processor}, ${availableParallelism()} cores, ${gibibytes} GiB, Node ${process.version}`;
}

const method = `the median of ${count(runs, 'run')}${peer ? ', and one of the peer' : ''}`;
console.log(
  [
    `${number(files)} files, ${number(lines)} lines; ${method}`,
    describeMachine(),
    '',
    ...table([
      ['', 'Seconds', 'Peak MB', 'Of the bare pass', ...(peer ? ['Of the peer'] : [])],
      ...rows.flatMap(([name, run]) => (run ? [cells(name, run)] : [])),
    ]),
    '',
    `One file, cold: ${oneFile.seconds.toFixed(3)} s, ${ratio(oneFile, idle)} node -e 0`,
    `The diff is ${identical ? 'identical' : 'NOT identical'} cold, warm and with --jobs 1 and ${threads}`,
  ].join('\n'),
);
process.exitCode = identical ? 0 : 1;
