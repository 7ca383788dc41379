// As under Jest, what jsdom has to say reaches the `console.error` that tests watch.
globalThis.jsdom?.virtualConsole.removeAllListeners('jsdomError').on('jsdomError', (error) => console.error(error));
