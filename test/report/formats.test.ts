import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Ajv } from 'ajv';
import formats from 'ajv-formats';
import { chromium } from 'playwright-core';
import type { Log } from 'sarif';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hasCommand, REPOSITORY, Sandbox } from '../support/cli.js';
import { APPLICATION, caller, CART, HELD_BACK, legacyClass, OBSERVED } from '../support/projects.js';

const MARKUP = '</script><img src=x onerror="document.title=1"><!-- & é';
const ODD_PATH = 'src/a, b: 100% <é>.php';

/** One converted finding, one bridged one and one notice, with text that each format must escape. */
const MIXED = {
  ...APPLICATION,
  ...HELD_BACK,
  [ODD_PATH]: legacyClass('Café', 'total'),
  'main.php': `${caller('Café', 'total')}echo '${MARKUP}';\n`,
  'broken\n::error::x.php': '<?php }',
};

describe('--format json', () => {
  it('is versioned, and decodes names', async () => {
    const report = await new Sandbox(MIXED).json();
    expect(report).toMatchObject({
      version: 1,
      accessors: 'remove',
      applied: false,
      summary: { converted: 1, bridged: 1, skipped: 0, callSites: 1 },
    });
    expect(report.findings).toMatchObject([
      {
        subject: 'Tag::$weight',
        outcome: 'bridged',
        blockers: [{ reason: 'unknown-receiver', method: 'getWeight', location: { path: 'show.php', line: 3 } }],
      },
      { subject: 'Café::$total', outcome: 'converted', location: { path: ODD_PATH }, files: ['main.php', ODD_PATH] },
    ]);
    expect(report.changes[0]?.diff).toContain(MARKUP);
  });

  it('has no key that the manual leaves out', async () => {
    const manual = readFileSync(join(REPOSITORY, 'docs/reports.md'), 'utf8');
    const keys = new Set<string>();
    JSON.stringify(await new Sandbox(MIXED).json(), (key, value: unknown) => (keys.add(key), value));
    expect([...keys].filter((key) => /^\D/.test(key) && !manual.includes(`\`${key}\``))).toEqual([]);
  });

  it('keeps the id of a finding when its lines move, and in another checkout', async () => {
    const moved = { ...CART, 'src/Cart.php': legacyClass('Cart', 'count', 'total') };
    const [before, after] = await Promise.all(
      [CART, moved].map(async (files) => (await new Sandbox(files).json()).findings.map(({ id }) => id)),
    );
    expect(new Set(after).size).toBe(2);
    expect(before).toEqual([after?.[1]]);
  });
});

describe('--format sarif', () => {
  it('is valid SARIF 2.1.0', async () => {
    const log = JSON.parse((await new Sandbox({ ...MIXED, ...OBSERVED }).run(['--format', 'sarif'])).stdout) as Log;
    const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json') as Record<
      string,
      unknown
    >;
    // The schema is written in draft 4, and uses nothing that draft 7 changed except the spelling of `id`.
    const { id, $schema, ...rules } = schema;
    const ajv = formats.default(new Ajv({ strict: false, unicodeRegExp: false }));
    expect([ajv.validate(rules, log), ajv.errors]).toEqual([true, null]);
    expect(ajv.validate(rules, { ...log, runs: [{ results: [] }] })).toBe(false);

    const [run] = log.runs;
    expect(run?.results).toMatchObject([
      { codeFlows: [{ properties: { certainty: 'certain' } }] },
      {
        ruleId: 'accessors',
        relatedLocations: [{ physicalLocation: { artifactLocation: { uri: 'show.php' }, region: { startLine: 3 } } }],
      },
      {
        level: 'warning',
        locations: [{ physicalLocation: { artifactLocation: { uri: 'src/a%2C%20b%3A%20100%25%20%3C%C3%A9%3E.php' } } }],
      },
    ]);
    expect(run?.invocations?.[0]?.toolExecutionNotifications).toHaveLength(1);
  });
});

describe('--format sarif, for GitHub code scanning', () => {
  it('has the required members, and at most 5,000 results, those with changes first', async () => {
    const working = Array.from({ length: 5001 }, (_, n) => `function getA${n}() { return new stdClass(); }\n`);
    const project = new Sandbox({ ...CART, 'Big.php': `<?php class Big {\n${working.join('')}}` });
    const [run] = (JSON.parse((await project.run(['--format', 'sarif'])).stdout) as Log).runs;
    expect(run?.results).toHaveLength(5000);
    expect(run?.results?.at(-1)).toMatchObject({
      level: 'warning',
      locations: [{ physicalLocation: { region: { startLine: 5, startColumn: 5, endLine: 5, endColumn: 28 } } }],
    });
    const hashes = run?.results?.map(({ partialFingerprints }) => partialFingerprints?.primaryLocationLineHash);
    expect(new Set(hashes).size).toBe(5000);
    expect(run?.tool.driver.rules?.filter(({ fullDescription, help }) => !fullDescription || !help)).toEqual([]);
    expect(run?.invocations?.[0]?.toolExecutionNotifications?.[0]?.message.text).toContain('5000 of 5002');
  });
});

describe('the methods that go', () => {
  const magic =
    '<?php final class Bag { private int $size = 1;\n' +
    "public function __get($name) { if ($name === 'size') return $this->size; } }\n" +
    'echo new Bag()->size;\n';

  it('are in JSON, without those that stay', async () => {
    const { findings } = await new Sandbox({ ...CART, ...HELD_BACK, 'Bag.php': magic }).json();
    expect(findings.map(({ removedMethods }) => removedMethods)).toEqual([['Bag::__get'], ['Cart::getTotal'], []]);
  });

  it('are in Markdown, with what to use instead', async () => {
    const { stdout } = await new Sandbox({ ...CART, ...HELD_BACK }).run(['--format', 'markdown', '--write']);
    expect(stdout).toContain('| Methods | Use instead |\n| --- | --- |\n| `Cart::getTotal()` | `$total` |\n\n');
    expect(stdout).toContain('| `unknown-receiver` | 1 | 0 |');
  });
});

describe('--format github', () => {
  it('gives one command a line, whatever the names hold', async () => {
    const lines = (await new Sandbox(MIXED).run(['--format', 'github'])).stdout.trimEnd().split('\n');
    expect(lines).toHaveLength(3);
    expect(lines[0]).toMatch(/^::warning file=broken%0A%3A%3Aerror%3A%3Ax\.php,line=1,title=hookshift%3A unparsed::/);
    expect(lines[2]).toMatch(
      new RegExp(
        String.raw`^::warning file=src/a%2C b%3A 100%25 <é>\.php,line=\d+,` +
          String.raw`title=hookshift%3A accessors::Café::\$total can be converted`,
      ),
    );
  });

  it('names files from the top of the repository', async () => {
    const project = new Sandbox({
      '.git/HEAD': '',
      'app/composer.json': '{}',
      'app/Cart.php': legacyClass('Cart', 'total'),
    });
    expect((await project.run(['app', '--format', 'github'])).stdout).toContain('file=app/Cart.php,');
  });
});

describe('--format html', () => {
  it("holds the project's text only as escaped data", async () => {
    const { stdout } = await new Sandbox(MIXED).run(['--format', 'html']);
    expect(stdout).not.toContain('<img');
    expect(stdout.match(/<\/script>/g)).toHaveLength(2);
    expect(stdout).not.toMatch(/https?:\/\//);
  });

  it('carries the steps of blockers, and the progress and the diff of each class', async () => {
    const { stdout } = await new Sandbox(MIXED).run(['--format', 'html']);
    expect(JSON.parse(/id="data">(.*)<\/script>/.exec(stdout)?.[1] ?? '')).toMatchObject({
      steps: [{ title: 'Trust or change show.php:3', frees: 1 }],
      classes: [
        { name: 'Tag', folder: 'src', converted: 0, total: 1 },
        { name: 'Café', converted: 1, total: 1, files: [{ path: ODD_PATH }, { path: 'main.php' }] },
      ],
    });
  });
});

describe.skipIf(!hasCommand('chromium'))('the HTML page in a browser', () => {
  it('opens on what will change, builds little of 5,000 findings, and filters them', async () => {
    const working = Array.from({ length: 5000 }, (_, n) => `function getA${n}() { return new stdClass(); }\n`);
    const project = new Sandbox({ ...MIXED, ...OBSERVED, 'lib/Big.php': `<?php class Big {\n${working.join('')}}` });
    const { stdout: executable } = await project.shell('hookshift --format html > ../report.html; command -v chromium');
    const browser = await chromium.launch({ executablePath: executable.trim() });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const complaints: string[] = [];
    page
      .on('console', (message) => complaints.push(message.text()))
      .on('pageerror', (error) => complaints.push(error.message));
    await page.goto(pathToFileURL(project.path('../report.html')).href);
    const classes = (): Promise<string[]> => page.locator('.class .subject').allInnerTexts();

    expect(await page.locator('dl').innerText()).toMatch(/Converted\s+1\s[^]*Meant to stay\s+5,000/);
    expect(await page.locator('.step').first().innerText()).toMatch(/frees 1\s+1\. Trust or change send\.php:5/);
    expect(await classes()).toEqual(['Tag', 'Café']);
    expect(await page.locator('.folder > summary').innerText()).toMatch(/src\/\s+2 classes\s+1 of 2/);
    expect(await page.locator('.diff').first().innerText()).toContain('public private(set) int $weight');

    await page.fill('[name=search]', 'big::');
    expect(await page.locator('.finding').count()).toBe(100);
    await page.click('.more:visible');
    expect(await page.locator('.finding').count()).toBe(200);
    await page.fill('[name=search]', 'Parcel::getWidth()');
    expect(await page.locator('.explanation').innerText()).toMatch(
      /\n {2}from post\.php:3\n[^]* {2}to {3}send\.php:5\n/,
    );
    await page.fill('[name=search]', '');
    await page.selectOption('[name=outcome]', 'bridged');
    expect(await classes()).toEqual(['Tag']);
    await page.selectOption('[name=outcome]', '');
    await page.fill('[name=search]', 'café');
    expect(await page.locator('tr', { hasText: 'echo $object' }).locator('td').allInnerTexts()).toEqual([
      '4',
      'echo $object->getTotal();',
      '4',
      'echo $object->total;',
    ]);
    expect(await page.locator('#findings').innerText()).toContain(MARKUP);
    expect([await page.title(), await page.locator('img').count(), complaints]).toEqual(['hookshift: project', 0, []]);
  });
});
