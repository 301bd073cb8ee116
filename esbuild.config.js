// Bundles the product into dist/, so that start-up loads one file instead of hundreds. Dependencies stay outside.
import { Buffer } from 'node:buffer';
import { hash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

/** Read at run time from beside the bundles. */
const DATA_FILES = ['src/facts/builtins/signatures.json', 'src/workspace/settings/hookshift.schema.json'];

const data = DATA_FILES.map((path) => ({ path: `dist/${basename(path)}`, contents: readFileSync(path) }));

// The cache goes by the digest of the worker's bundle, which must therefore cover all that the worker loads.
const outsideInputs = [...data.map((file) => file.contents), readFileSync('node_modules/php-parser/package.json')];
const banner = { js: `// Data and parser: ${hash('sha256', Buffer.concat(outsideInputs))}` };

const shared = { bundle: true, write: false, outdir: 'dist', logLevel: 'warning' };
const forNode = { ...shared, platform: 'node', format: 'esm', target: 'node20.19', packages: 'external' };

// The command is CommonJS: Node's loader for ES modules alone would take a fifth of a small run.
const asCommonJs = {
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
};

const results = await Promise.all([
  build({ ...forNode, ...asCommonJs, entryPoints: { cli: 'src/cli/main.ts' } }),
  build({ ...forNode, entryPoints: { index: 'src/index.ts', testing: 'src/testing.ts' } }),
  build({ ...forNode, banner, entryPoints: { 'analysis-worker': 'src/workspace/analysis/worker.ts' } }),
  build({
    ...shared,
    minify: true,
    entryPoints: ['src/report/page/report-page.ts', 'src/report/page/report-style.css'],
  }),
]).catch(() => process.exit(1));

// Each file is replaced in one step, so a run that starts during a build never loads half of one.
mkdirSync('dist', { recursive: true });
for (const { path, contents } of [...data, ...results.flatMap((result) => result.outputFiles)]) {
  const temporary = `${path}.${process.pid}`;
  writeFileSync(temporary, contents, { mode: path.endsWith('cli.cjs') ? 0o755 : 0o644 });
  renameSync(temporary, path);
}
