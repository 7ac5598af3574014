// Docusaurus loads a plugin with jiti, which would compile all ES modules below it to CommonJS, anew for each locale.
// It leaves a `.cjs` file alone, so this `import()` is Node's own.
export = {importPlugin: () => import('./plugin.js')}
