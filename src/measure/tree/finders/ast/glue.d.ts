/** The package's own entry imports its .wasm file as a module, which Node 20 cannot do. */
declare module '@ast-grep/wasm/wasm_bg.js' {
  export * from '@ast-grep/wasm'
  export function __wbg_set_wasm(exports: object): void
}
