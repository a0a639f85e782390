import { address } from "../shared/files.js";

/** A loader for one of the scripts that come later. After a failure, the next call tries again. */
export function lazy<Module>(name: string): () => Promise<Module> {
  let loading: Promise<Module> | undefined;
  let failures = 0;
  // A browser remembers a failed import by its address.
  const fetchIt = (): Promise<Module> =>
    import(address(name) + (failures ? `?${failures}` : "")).catch((error: unknown) => {
      [loading, failures] = [undefined, failures + 1];
      throw error;
    });
  return () => (loading ??= fetchIt());
}
