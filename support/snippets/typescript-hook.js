// The source may require() TypeScript by a computed path. As under Jest, no other hook takes over.
for (const extension of ['.ts', '.tsx']) {
  const load = createRequire(import.meta.url);
  const { readFileSync } = load('node:fs');
  const compilerOptions = { module: 'commonjs', target: 'es2020', esModuleInterop: true, experimentalDecorators: true, jsx: 'react-jsx' };
  const compile = (module, fileName) => {
    const { outputText } = load('typescript').transpileModule(readFileSync(fileName, 'utf8'), { fileName, compilerOptions });
    module._compile(outputText, fileName);
  };
  Object.defineProperty(load.extensions, extension, { get: () => compile, set() {}, enumerable: true, configurable: true });
}
