// Stands in for `vitest` in the files that both runners load. It goes when the last test has moved.
module.exports = { vi: jest, afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, test };
