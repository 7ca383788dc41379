// Tests capture `process.stdout`, where a verbose Jest printed all of `console`, errors too.
globalThis.console = Object.assign(new Console(process.stdout), { Console });
