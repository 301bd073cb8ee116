import { testFixtures } from '../support/fixtures.js';

testFixtures('accessor-traps');
