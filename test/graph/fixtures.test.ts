import { testFixtures } from '../support/fixtures.js';

testFixtures('flow');
