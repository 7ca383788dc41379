export function finishTest(): Promise<void>;
export function onTestFinished(finisher: () => unknown): void;
export function stubEnv(name: string, value: string | boolean | undefined): void;
export function stubGlobal(name: PropertyKey, value: unknown): void;
export function unstubAllEnvs(): void;
export function unstubAllGlobals(): void;
