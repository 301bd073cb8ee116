import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/build.ts'],
    // Generous, since tests start processes and PHP on machines of any speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
