// As under Jest, errors are equal if their messages are. `toStrictEqual` also minds their classes.
expect.addEqualityTesters([
  function byMessage(a, b, testers) {
    if (!(a instanceof Error && b instanceof Error)) return undefined;
    return a.message === b.message && testers.every((other) => other === byMessage || other.call(this, a, b, []) !== false);
  },
]);
