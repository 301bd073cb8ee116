/** How projects start their tests. In each list the first match counts. */

export const TEST_SCRIPTS = ['test', 'tests', 'phpunit', 'test:unit'];

/** Pest comes before PHPUnit, which it installs but whose command cannot run its tests. */
export const TEST_RUNNERS = [
  { name: 'pestphp/pest', program: 'pest', args: '' },
  { name: 'codeception/codeception', program: 'codecept', args: ' run' },
  { name: 'phpunit/phpunit', program: 'phpunit', args: '' },
  { name: 'symfony/phpunit-bridge', program: 'simple-phpunit', args: '' },
  { name: 'phpspec/phpspec', program: 'phpspec', args: ' run' },
  { name: 'nette/tester', program: 'tester', args: ' tests' },
  { name: 'behat/behat', program: 'behat', args: '' },
];

/** A project's own launcher sets up what the plain command lacks. */
export const LAUNCHERS = ['bin/phpunit', 'phpunit'];

/** The runner that a project without Composer has on PATH, and the files that show it. */
export const GLOBAL_RUNNER = { program: 'phpunit', files: ['phpunit.xml', 'phpunit.xml.dist', 'phpunit.dist.xml'] };
