// esbuild turns these files into strings.
declare module "*.c" {
  const text: string;
  export default text;
}
declare module "*.pas" {
  const text: string;
  export default text;
}
declare module "*.css" {
  const text: string;
  export default text;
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
