// Puts a component's template in place of its address, and leaves its styles out.
const inlineTemplates = (id, plugin) => (context) => {
  const visit = (node) => {
    const isOption = ts.isPropertyAssignment(node) && ts.isDecorator(node.parent.parent.parent);
    if (isOption && /^style(s|Urls?)$/.test(node.name.text)) return undefined;
    if (!isOption || node.name.text !== 'templateUrl') return ts.visitEachChild(node, visit, context);
    const file = resolve(id, '..', node.initializer.text);
    plugin.addWatchFile(file);
    const template = ts.factory.createStringLiteral(readFileSync(file, 'utf8'));
    return ts.factory.createPropertyAssignment('template', template);
  };
  return visit;
};
