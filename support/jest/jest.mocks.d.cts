export function mockObject<T>(value: T, options?: { spy?: boolean }): jest.MockedObjectDeep<T>;
export function mockOriginal<T = any>(caller: typeof jest, path: string): T;
export function mockWithDefault<T>(mock: T): T;
export function restoreDefaults(afterReset?: unknown): void;
export function spyOnProperty<T, K extends keyof T>(object: T, key: K, access: 'get'): jest.SpyInstance<T[K], []>;
export function spyOnProperty<T, K extends keyof T>(object: T, key: K, access: 'set'): jest.SpyInstance<void, [T[K]]>;
