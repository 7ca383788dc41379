export function requireActual<T = any>(request: string): T;
export function requireMock<T = any>(request: string): T;
export function createMockFromModule<T = any>(request: string): T;
export function isolateModules<T>(run: () => T): T;
