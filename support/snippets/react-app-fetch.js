// Create React App's fetch, which takes relative addresses and goes through XMLHttpRequest.
Object.assign(globalThis, { fetch, Headers, Request, Response });
