// Under Jest, a Buffer equals a Uint8Array that has the same bytes.
expect.addEqualityTesters([
  (a, b) => {
    const areBytes = [a, b].every((value) => value?.[Symbol.toStringTag] === 'Uint8Array');
    return areBytes ? Buffer.compare(a, b) === 0 : undefined;
  },
]);
