import { defineConfig } from 'vitest/config';

// The quick tests of what Stryker mutates: statistics, uncertainty, units and compositions.
export default defineConfig({
  test: {
    include: [
      'test/fitting/{statistics,delta-method,uncertainty,held-values}.test.ts',
      'test/input/{amounts,headings/units,headings/heading}.test.ts',
      'test/chemistry/composition.test.ts',
    ],
  },
});
