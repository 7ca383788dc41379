// fakeAsync and waitForAsync need every test and hook to run in a proxy zone.
const zone = Zone.current.fork(new Zone.ProxyZoneSpec());
const inZone = (value) => {
  if (typeof value !== 'function') return value;
  // Vitest would read a parameter here as a list of fixtures.
  return function () {
    return zone.run(value, this, arguments);
  };
};
const patched = (api, owner) => {
  if (typeof api !== 'function') return api;
  return new Proxy(api, {
    get: (_, key) => patched(api[key], api),
    apply: (_, __, args) => patched(api.apply(owner, args.map(inZone))),
  });
};
for (const name of ['it', 'test', 'beforeAll', 'beforeEach', 'afterEach', 'afterAll']) {
  globalThis[name] = patched(globalThis[name]);
}
