// Vitest has no `expect.arrayOf`.
expect.extend({
  arrayOf(received, sample) {
    const pass = Array.isArray(received) && received.every((item) => this.equals(item, sample, this.customTesters));
    return { pass, message: () => `expected an array of ${this.utils.printExpected(sample)}` };
  },
});
