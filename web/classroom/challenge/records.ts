// What is stored about a challenge. A record that cannot be read is left as it is, and the next key along takes its place.
import { recall } from "../../shared/storage.js";

export interface Found<Value> {
  /** Where to write. */
  key: string;
  value?: Value;
}

/** `read` refuses a record by returning nothing, or by throwing. */
export function findRecord<Value>(first: string, read: (fields: Record<string, unknown>) => Value | undefined): Found<Value> {
  for (let key = first; ; key += "+") {
    const stored = recall(key);
    if (stored === null) return { key };
    try {
      const value = read(JSON.parse(stored));
      if (value !== undefined) return { key, value };
    } catch {
      // It is damaged.
    }
  }
}
