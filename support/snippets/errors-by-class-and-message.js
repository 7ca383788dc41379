// As under Jest, an error equals an expected one of its class by the message alone, except for `toStrictEqual`.
expect.addEqualityTesters([
  function byClassAndMessage(a, b, testers) {
    if (!(b instanceof Error && a instanceof b.constructor && a.message === b.message)) return undefined;
    return testers.every((other) => other === byClassAndMessage || other.call(this, a, b, []) !== false);
  },
]);
