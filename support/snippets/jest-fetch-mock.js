// jest-fetch-mock builds its mock with the global `jest`.
globalThis.jest = { fn: vi.fn, ...globalThis.jest };
