import { test } from 'vitest';
test('is due', async () => {
  Promise.reject(new Error('too late'));
  await new Promise((resolve) => setTimeout(resolve, 10));
});
