import { testFixtures } from '../support/fixtures.js';

testFixtures('magic-traps');
