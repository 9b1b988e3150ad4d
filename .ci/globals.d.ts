/** Defined by Go's wasm_exec.js. */
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Written by the server above the service worker. */
declare const RELEASE: { fingerprint: string; files: string[] };
