import { defineConfig } from 'vitest/config';

// The quick tests of what Stryker mutates: statistics, uncertainty, units and compositions.
export default defineConfig({
  test: {
    include: [
      'test/fitting/{statistics,delta-method,uncertainty}.test.ts',
      'test/input/{amounts,headings/units}.test.ts',
      'test/chemistry/composition.test.ts',
    ],
  },
});
