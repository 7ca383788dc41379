// The project's code asks whether `jest` is defined, to tell that it is under test.
globalThis.jest ??= {};
