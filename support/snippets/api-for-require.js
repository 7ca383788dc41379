// Some packages require Jest's API, and get Vitest's.
Module._load = new Proxy(Module._load, {
  apply: (load, self, args) =>
    ['@jest/globals', 'expect'].includes(args[0]) ? { ...vitest, jest: vitest.vi } : load.apply(self, args),
});
