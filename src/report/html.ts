import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Migration } from '../apply/migration.js';
import { pageData } from './html-data.js';

/** One page that loads nothing else. The project's text reaches it only as JSON. */
export function htmlReport(migration: Migration): string {
  // The build puts the page's script and style beside the bundles.
  const [script = '', style = ''] = ['report-page.js', 'report-style.css'].map((name) =>
    readFileSync(new URL(name, import.meta.url), 'utf8'),
  );
  const allowed = (text: string): string => `'sha256-${hash('sha256', text, 'base64')}'`;
  const policy = `default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(style)}`;
  const data = JSON.stringify(pageData(migration)).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>hookshift</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
