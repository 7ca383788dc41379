import { describe, expect, test } from 'vitest';
describe('cart', () => {
  test('adds', () => { jest.fn(); });
  test.skip('removes', () => {});
  test('rounds', () => { throw new Error('still off'); });
});
test('prints', () => { expect(1).toMatchSnapshot(); });
