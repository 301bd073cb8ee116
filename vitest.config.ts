import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/build.ts'],
    // Files share a worker's modules: loading the product and PHP takes longer than most of them.
    isolate: false,
    // The default leaves one core idle.
    maxWorkers: '100%',
    restoreMocks: true,
    // Generous, since tests start processes and PHP on machines of any speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
