// The project's code reads the worker's number under Jest's name.
process.env.JEST_WORKER_ID = process.env.VITEST_POOL_ID;
