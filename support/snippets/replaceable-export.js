// Has a module read this constant of its own from its exports, as under ts-jest, so that a test can replace it.
const replaceableExport = (file, name) => ({
  name: `replaceable-export:${name}`,
  transform(code, id) {
    const declaration = `export const ${name} =`;
    if (!id.split('?')[0].endsWith(`/${file}`) || !code.includes(declaration)) return;
    const renamed = code.split(declaration).join(`const ${name}$ =`.padStart(declaration.length));
    return { code: `${renamed}\nexport { ${name}$ as ${name} };\nimport { ${name} } from ${JSON.stringify(id)};`, map: null };
  },
});
