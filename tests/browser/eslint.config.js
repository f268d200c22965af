import js from '@eslint/js';
import globals from 'globals';

// What would let a guest's text be taken for markup.
const MARKUP = '/^(innerHTML|outerHTML|insertAdjacentHTML|dangerouslySetInnerHTML|html|write|srcdoc)$/';

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, d3: 'readonly' } },
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'max-lines': ['error', 450],
      'no-eval': 'error',
      'no-shadow': 'error',
      'no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  {
    files: ['tools/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: `MemberExpression[property.name=${MARKUP}]`, message: 'Text must never be parsed as markup.' },
        { selector: `Property[key.name=/HTML$|^srcdoc$/]`, message: 'Text must never be parsed as markup.' },
      ],
    },
  },
  { files: ['tests/**'], languageOptions: { globals: globals.node } },
];
