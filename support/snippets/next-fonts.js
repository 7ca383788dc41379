// Every font is the stand-in that next/jest had.
function fonts() {
  const font = () => ({ className: 'className', variable: 'variable', style: { fontFamily: 'fontFamily' } });
  return new Proxy({}, { has: () => true, get: (_, name) => (name === 'then' ? undefined : font) });
}
