id: expect-soft
message: Jest has no `expect.soft`
why: A test fails just the same with `expect`, only at its first failure.
stage: first
on: { api: [expect] }
rule: { pattern: $API.soft }
fix: $API
examples:
  - from: expect.soft(1).toBe(1);
    to: expect(1).toBe(1);
untouched:
  - cushion.soft(1);
---
id: expect-poll
message: Jest has no `expect.poll`
why: The assertion is retried by `waitFor`, from a short file beside the config.
stage: first
on: { api: [expect.poll] }
rule: { pattern: '$API($READ, $$$).$LINK' }
action: expect-poll
examples:
  - from: |
      import { expect } from 'vitest';
      test('ends', async () => await expect.poll(() => job.state).toBe('done'));
    to: |
      import { waitFor } from './jest.waiting.cjs';

      test('ends', async () => await waitFor(async () => expect(await job.state).toBe('done')));
untouched:
  - await queue.poll(() => job.state).toBe('done');
---
id: expect-message
message: Jest's `expect` takes no message
why: The message becomes a comment.
stage: early
fresh: true
on: { api: [expect] }
rule: { pattern: '$API($SUBJECT, $MESSAGE, $$$)' }
action: expect-message
examples:
  - from: expect(sent, 'one for each').toBe(1);
    to: |
      // one for each
      expect(sent).toBe(1);
untouched:
  - expect(format(sent, 'one for each')).toBe(1);
---
id: expect-unreachable
message: Jest has no `expect.unreachable` or `expect.fail`
why: Both only throw.
on: { api: [expect.unreachable, expect.fail] }
cases:
  - rule: { pattern: $API() }
    cases:
      - where: { $MATCH: { position: statement } }
        fix: throw new Error('This line must not be reached')
      - fix: (() => { throw new Error('This line must not be reached') })()
  - rule: { pattern: '$API($MESSAGE, $$$)' }
    cases:
      - where: { $MATCH: { position: statement } }
        fix: throw new Error($MESSAGE)
      - fix: (() => { throw new Error($MESSAGE) })()
as-action: expect-unreachable
examples:
  - from: expect.unreachable('it should have thrown');
    to: throw new Error('it should have thrown');
untouched:
  - assertions.unreachable('no');
---
id: matcher-aliases
message: Jest 30 has dropped the short names of matchers
why: Vitest still has them.
on:
  assertion:
    [toBeCalled, toBeCalledTimes, toBeCalledWith, lastCalledWith, nthCalledWith, toReturn, toReturnTimes, toReturnWith,
     lastReturnedWith, nthReturnedWith, toThrowError]
edits:
  - rename:
      $API:
        toBeCalled: toHaveBeenCalled
        toBeCalledTimes: toHaveBeenCalledTimes
        toBeCalledWith: toHaveBeenCalledWith
        lastCalledWith: toHaveBeenLastCalledWith
        nthCalledWith: toHaveBeenNthCalledWith
        toReturn: toHaveReturned
        toReturnTimes: toHaveReturnedTimes
        toReturnWith: toHaveReturnedWith
        lastReturnedWith: toHaveLastReturnedWith
        nthReturnedWith: toHaveNthReturnedWith
        toThrowError: toThrow
as-action: matcher-alias
examples:
  - from: expect(send).not.toBeCalledWith(1);
    to: expect(send).not.toHaveBeenCalledWith(1);
untouched:
  - recorder.toReturn(1);
---
id: vitest-only-matcher
message: Jest lacks this matcher
why: The same is asserted with one that it has.
after: [matcher-aliases]
fresh: true
on: { api: [expect] }
rule: { pattern: '$API($SUBJECT, $$$).$LINK' }
action: vitest-matcher
examples:
  - from: |
      expect(send).toHaveBeenCalledExactlyOnceWith('ana');
      expect(a + b).not.toBeTypeOf('string');
      expect(sent).toBeOneOf([1, 2]);
    to: |
      expect(send).toHaveBeenCalledTimes(1);
      expect(send).toHaveBeenCalledWith('ana');
      expect(typeof (a + b)).not.toBe('string');
      expect([1, 2]).toContainEqual(sent);
  - from: |
      expect.assertions(1);
      expect(send).toHaveBeenCalledExactlyOnceWith('ana');
    to: |
      expect.assertions(1);
      expect(jest.mocked(send).mock.calls).toEqual([['ana']]);
  - from: expect(page).toMatchFileSnapshot('./page.html');
    reports: [1]
untouched:
  - expect(send).toHaveBeenCalledTimes(1);
---
id: chai-chain
message: Jest's `expect` does not speak Chai
why: Chai's `equal` is Jest's `toBe`, and a property such as `.true` becomes a call.
after: [matcher-aliases]
on: { api: [expect] }
rule: { pattern: '$API($SUBJECT, $$$).$LINK' }
action: chai-chain
examples:
  - from: |
      expect(tags).to.deep.equal(['red']);
      expect(valid).to.not.be.true;
      expect(name).to.be.a('string').and.have.length.above(2);
    to: |
      expect(tags).toEqual(['red']);
      expect(valid).not.toBe(true);
      expect(typeof name).toBe('string');
      expect(name.length).toBeGreaterThan(2);
  - from: expect(list).to.be.frozen;
    reports: [1]
untouched:
  - expect(tags).not.toEqual(['red']);
---
id: chai-assert
message: Jest has no `assert`
why: What `node:assert` does alike comes from there, and the rest becomes a matcher.
on: { api: [assert] }
action: chai-assert
examples:
  - from: |
      import { assert } from 'vitest';
      assert.equal(count, 1);
      assert.isNotNull(user, 'signed in');
    to: |
      import assert from 'node:assert';
      assert.equal(count, 1);
      // signed in
      expect(user).not.toBeNull();
untouched:
  - |
    import assert from 'node:assert';
    assert.equal(count, 1);
