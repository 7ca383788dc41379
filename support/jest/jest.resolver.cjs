// Finds what Vite finds and Jest does not: a package that exports only to `import`, and `a.ts` under the name `a.js`.

/**
 * @param {string} request
 * @param {{ conditions?: string[], defaultResolver(request: string, options: unknown): string }} options
 */
module.exports = (request, options) => {
  const forImport = { ...options, conditions: [...(options.conditions ?? []), 'import'] };
  for (const name of [request, request.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'), request.replace(/\.js$/, '.tsx')]) {
    for (const way of [options, forImport]) {
      try {
        return options.defaultResolver(name, way);
      } catch {
        // The next way may find it, and if none does, the first is asked again for its error.
      }
    }
  }
  return options.defaultResolver(request, options);
};
