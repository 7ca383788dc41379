
describe('sizes', () => {
  test.each([{ box: { width: 1 } }, { box: { width: 2, lid: { on: true } } }])('packs $box', () => {});
  test('failed before', () => { throw new Error('off by one'); });
});
