type Limits = number | { timeout?: number; interval?: number };

export function dynamicImportSettled(): Promise<void>;
export function waitFor<T>(check: () => T | Promise<T>, limits?: Limits): Promise<T>;
export function waitUntil<T>(check: () => T | Promise<T>, limits?: Limits): Promise<Exclude<T, false | '' | 0 | null | undefined>>;
