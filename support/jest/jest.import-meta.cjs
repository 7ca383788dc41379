// A Babel plugin. Jest runs files as CommonJS, where `import.meta` is a syntax error.
const { dirname } = require('node:path');
const { pathToFileURL } = require('node:url');

/** @param {{ template: { expression: { ast(code: string): unknown } } }} babel */
module.exports = ({ template }) => ({
  visitor: {
    /**
     * @param {{ node: { meta: { name: string } }, replaceWith(node: unknown): void }} path
     * @param {{ filename: string }} file
     */
    MetaProperty(path, { filename }) {
      if (path.node.meta.name !== 'import') return;
      const place = JSON.stringify({ url: pathToFileURL(filename).href, filename, dirname: dirname(filename) });
      const meta = `({
        ...${place},
        resolve: (name) => require('node:url').pathToFileURL(require.resolve(name)).href,
        env: new Proxy(process.env, {
          get: (env, name) =>
            ['DEV', 'PROD', 'SSR'].includes(name)
              ? Boolean(env[name] ?? (name === 'DEV' || (name === 'SSR' && typeof document === 'undefined')))
              : env[name] ?? { MODE: 'test', BASE_URL: '/' }[name],
        }),
      })`;
      path.replaceWith(template.expression.ast(meta));
    },
  },
});
