// Some packages call the global `jest` themselves. As under Jest, a reset empties their mocks, and `new` works on them.
globalThis.jest = {
  ...vi,
  fn(implementation) {
    const mock = vi.fn();
    const { mockImplementation } = mock;
    mock.mockImplementation = (make) => mockImplementation(make && function (...args) { return make.apply(this, args); });
    return mock.mockImplementation(implementation);
  },
};
