// Under Jest, a spy that is reset returns nothing. Vitest's would call the real method again.
const spies = new Set();
const { resetAllMocks, spyOn } = vi;
vi.spyOn = (...args) => {
  const spy = spyOn(...args);
  spies.add(spy);
  return spy;
};
vi.resetAllMocks = () => {
  resetAllMocks();
  for (const spy of spies) spy.mockImplementation(function () {});
  return vi;
};
