import { describe, expect, it } from 'vitest';
import { Sandbox, type Files } from '../support/cli.js';
import { APPLICATION, legacyClass } from '../support/projects.js';

const POST = `<?php
final class Post
{
    private string $pageTitle = '';
    public function getPageTitle(): string { return $this->pageTitle; }
    public function setPageTitle(string $pageTitle): void { $this->pageTitle = $pageTitle; }
}
`;

function projectWith(files: Files): Sandbox {
  return new Sandbox({ ...APPLICATION, 'Post.php': POST, 'Tag.php': legacyClass('Tag', 'weight'), ...files });
}

/** The methods that stay, or the outcome where none is named. The unrelated class must convert. */
async function fate(files: Files): Promise<string> {
  const [post, tag] = (await projectWith(files).json()).findings;
  expect(tag?.outcome).toBe('converted');
  return post?.blockers.flatMap(({ method }) => method ?? []).join() || String(post?.outcome);
}

describe('the last search', () => {
  it.each([
    ['show.volt', '{{ item.getPageTitle() }} has no weight'],
    ['show.liquid', '{% if shop.item.page_title %}{{ "net weight" | weight }}{% endif %}'],
    ['show.hbs', '{{#each items}}{{pageTitle}}{{/each}}'],
    ['Page.ss', '<h1>$PageTitle</h1><script>var $weight = a.getWeight();</script>'],
    ['Page.ss', 'Dear {$Top.Item.PageTitle.XML}'],
    ['Page.ss', '<% loop $pageTitle.Limit(2) %><% end_loop %>'],
    ['Show.html', '<f:if condition="{item.pageTitle}"></f:if><style>a{b.weight:1}</style>'],
    ['show.html', '<b>{{ item.pageTitle }}</b>'],
    ['show.xhtml', '<b tal:content="item/pageTitle">weight</b>'],
    ['feed.xsl', '<xsl:value-of select="item/pageTitle"/>'],
    ['show.ejs', '<%= item.pageTitle %>'],
    ['show.vm', 'Hello $item.pageTitle'],
    ['show.pug', 'div\n  h1= item.pageTitle'],
    ['mail/history.txt', 'Hello <?= $item->getPageTitle() ?>'],
    ['mail/broken.txt', '<?php if ( $item->getPageTitle() ?>'],
    ['mail/welcome.md', '# {{ item.pageTitle }}\n\n```\n{{ item.weight }}\n```'],
    ['mail/page.md', '# <?= $item->getPageTitle() ?>'],
    ['docs/invoice.txt', 'For <?= $item->getPageTitle() ?>'],
    ['views/feed.xml', '<title>{item.pageTitle}</title>'],
    ['chart.svg', '<text><?= $item->getPageTitle() ?></text>'],
    ['settings.js', 'var title = "<?php echo $item->getPageTitle() ?>"; tag.getWeight();'],
    ['columns.toml', 'getter = "getPageTitle"'],
    ['columns.properties', 'getter=getPageTitle\n'],
    ['bin/report.sh', `php -r 'echo $p->getPageTitle();' $Weight`],
    ['views/baseline.volt', '{{ item.getPageTitle() }}'],
    ['views/phpunit_results.volt', '{{ item.getPageTitle() }}'],
    ['src/Locale/columns.yaml', 'getter: getPageTitle'],
  ])('keeps the getter that %s reaches by %s', async (path, text) => {
    expect(await fate({ [path]: text })).toBe('getPageTitle');
  });

  it('reads UTF-16', async () => {
    expect(await fate({ 'show.volt': Buffer.from('\ufeff{{ item.pageTitle }}', 'utf16le') })).toBe('getPageTitle');
  });

  it('keeps a setter only where it is named', async () => {
    expect(await fate({ 'setup.typoscript': 'call = setPageTitle\n' })).toBe('setPageTitle');
  });

  it.each([
    ['README.md', '{{ item.pageTitle }} <?php $item->getPageTitle();'],
    ['docs/usage.txt', '$item->getPageTitle()'],
    ['notes.txt', 'The pageTitle is short. See getPageTitle for more.'],
    ['guide.md', 'Call `$item->getPageTitle()`.\n\n```php\n<?php $item->getPageTitle();\n```'],
    ['show.volt', '{% for pageTitle in titles %}{{ pageTitle }}{% endfor %}'],
    ['app.js', 'item.getPageTitle(); const tag = "<?php ";'],
    ['list.html', '<li *ngFor="let item of items">{{ item.pageTitle }}</li>'],
    ['known-errors.neon', 'parameters:\n  ignoreErrors:\n    - "#Post::getPageTitle#"'],
    ['translations/messages.de.yaml', 'getPageTitle: Titel'],
    ['data.bin', '\0 {{ item.pageTitle }}'],
  ])('finds no use in %s', async (path, text) => {
    expect(await fate({ [path]: text })).toBe('converted');
  });

  it('reads a file that is named for a language and wires services', async () => {
    const wiring = 'services:\n  Post:\n    calls: [[setPageTitle, [Titel]]]';
    expect(await fate({ 'translations/services.de.yaml': wiring })).toBe('setPageTitle');
  });

  it('keeps a field private that a template may be reading in vain', async () => {
    const { findings } = await projectWith({ 'show.hbs': '{{post.pageTitle}}' }).json();
    expect(findings.map(({ outcome }) => outcome)).toEqual(['skipped', 'converted']);
  });

  it('voids the remembered plan when a file changes', async () => {
    const project = projectWith({ 'show.volt': 'Hello' });
    expect((await project.json()).summary.converted).toBe(2);
    project.write({ 'show.volt': '{{ item.getPageTitle() }}' });
    expect((await project.json()).summary.converted).toBe(1);
  });
});

describe('the summary', () => {
  it('names the kinds of files that were not understood', async () => {
    const { stderr } = await projectWith({ 'a.ss': '$Name', 'b.ss': '$Name', 'c.volt': '{{ a }}', 'd.dat': '1' }).run(
      [],
    );
    expect(stderr).toContain('only searched for names: .ss (a.ss and 1 more), .volt (c.volt).');
  });

  it('lists the documentation of a removed method, but not its history', async () => {
    const { notices } = await projectWith({ 'README.md': '\n`getWeight()`', 'CHANGELOG.md': 'getWeight()' }).json();
    expect(notices).toMatchObject([{ kind: 'documentation', location: { path: 'README.md', line: 2 } }]);
  });

  it('says that vendor/ is missing where something is required', async () => {
    const project = projectWith({ 'composer.json': '{ "require": { "acme/base": "^1" } }' });
    expect((await project.json()).notices).toMatchObject([{ kind: 'no-vendor' }]);
    project.write({ 'vendor/autoload.php': '<?php' });
    expect((await project.json()).notices).toEqual([]);
  });
});
