/** How projects start their tests. In each list the first match counts. */

export const TEST_SCRIPTS = ['test', 'tests', 'phpunit', 'test:unit'];

export interface TestRunner {
  name: string;
  program: string;
  args?: string;
  /** It takes the configuration and the options of PHPUnit. */
  reports?: boolean;
}

export const USUAL_RUNNER: TestRunner = { name: 'phpunit/phpunit', program: 'phpunit', reports: true };

/** Pest comes before PHPUnit, which it installs but whose command cannot run its tests. */
export const TEST_RUNNERS: readonly TestRunner[] = [
  { name: 'pestphp/pest', program: 'pest', reports: true },
  { name: 'codeception/codeception', program: 'codecept', args: ' run' },
  USUAL_RUNNER,
  { name: 'symfony/phpunit-bridge', program: 'simple-phpunit', reports: true },
  { name: 'phpspec/phpspec', program: 'phpspec', args: ' run' },
  { name: 'nette/tester', program: 'tester', args: ' tests' },
  { name: 'behat/behat', program: 'behat' },
];

/** A project's own launcher sets up what the plain command lacks. */
export const LAUNCHERS = ['bin/phpunit', 'phpunit'];

/** Every version of PHPUnit finds these in the working directory. */
export const FOUND_CONFIGURATIONS = ['phpunit.xml', 'phpunit.xml.dist'];

/** PHPUnit 9 does not look for the last. */
export const CONFIGURATIONS = [...FOUND_CONFIGURATIONS, 'phpunit.dist.xml'];

export const TEST_FOLDERS = ['tests', 'test', 'Tests'];

/** The option that makes PHPUnit write JUnit XML. */
export const REPORT_OPTION = '--log-junit';
