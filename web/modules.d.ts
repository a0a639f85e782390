/** A worker, or what checker.ts offers in place of one. */
interface Port {
  onmessage: ((event: MessageEvent) => void) | null;
  onerror: ((event: ErrorEvent) => void) | null;
  postMessage(message: unknown): void;
  terminate(): void;
}

interface Window {
  checkerInPage(): Port;
}

// wasm-bindgen writes these two, and scripts/stage-site.js tells the bundler where they are.
declare module "interleave-page" {
  export default function start(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
}

declare module "interleave-worker" {
  export default function start(options: { module_or_path: WebAssembly.Module | ArrayBuffer }): Promise<unknown>;
  export class Checker {
    constructor(seconds: number);
    handle(request: string, post: (message: string) => void): void;
    free(): void;
  }
}
