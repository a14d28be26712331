import js from '@eslint/js';
import globals from 'globals';
import { relative, resolve, dirname, sep } from 'node:path';
import tseslint from 'typescript-eslint';

// Each layer may import those listed, whatever they may import, and src/support.
const LAYERS = {
  'src/support': [],
  'src/numerics': [],
  'src/chemistry': [],
  'src/activity': ['src/chemistry', 'src/numerics'],
  'src/models': ['src/activity'],
  'src/fitting': ['src/models'],
  'src/analyses': ['src/fitting'],
  'src/input': ['src/chemistry'],
  'src/report': ['src/analyses'],
  jobs: ['src/report'],
  'src/pipeline': ['jobs', 'src/input'],
  workers: ['src/pipeline'],
};

const reachable = (layer) => [layer, 'src/support', ...LAYERS[layer].flatMap(reachable)];
const inRepository = (path) => relative(import.meta.dirname, path).replaceAll(sep, '/');
const layerOf = (path) => Object.keys(LAYERS).find((layer) => inRepository(path).startsWith(`${layer}/`));

const layers = {
  create(context) {
    const layer = layerOf(context.filename);
    if (!layer) return {};
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const target = resolve(dirname(context.filename), source.value);
      if (!reachable(layer).includes(layerOf(target))) {
        context.report({ node: source, message: `${layer} may not import ${inRepository(target)}` });
      }
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export default tseslint.config(
  { ignores: ['dist', 'out', 'coverage', 'reports', '.stryker-tmp'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['{src,jobs,workers,scripts,bench}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { menisca: { rules: { layers } } },
    rules: {
      'menisca/layers': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
    },
  },
);
