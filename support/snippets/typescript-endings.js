// Lets Node resolve a path to a TypeScript file without its ending, as it did under Jest.
for (const extension of ['.ts', '.tsx']) {
  const { extensions } = createRequire(import.meta.url);
  extensions[extension] ??= extensions['.js'];
}
