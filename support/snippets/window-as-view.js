// The code gives events `window` as their view. jsdom knows its windows by this symbol.
for (const key of Object.getOwnPropertySymbols(globalThis.jsdom?.window ?? {})) {
  if (key.description === 'impl') globalThis[key] = globalThis.jsdom.window[key];
}
