// The compiler's answers, with its byte offsets turned into the editor's UTF-16 ones.

export interface Edit {
  from: number;
  to: number;
  insert: string;
}

export interface Problem {
  severity: RawProblem[0];
  from: number;
  to: number;
  message: string;
  hint: string;
  fix?: { label: string; edits: Edit[] };
}

export interface Reading {
  runs: boolean;
  pascal: boolean;
  problems: Problem[];
}

/** Has the page follow the text if it compiles. */
export function run(text: string): Reading {
  const [runs, pascal, raw] = window.wasmBindings.run_text(text);
  const offsets = raw.length ? offsetsByByte(text) : [];
  const offset = (byte: number) => offsets[byte] ?? text.length;
  const edit = ([start, end, insert]: RawEdit): Edit => ({ from: offset(start), to: offset(end), insert });
  const problems = raw.map(([severity, at, hint, label, edits]): Problem => {
    const { from, to, insert: message } = edit(at);
    return { severity, from, to, message, hint, fix: edits.length ? { label, edits: edits.map(edit) } : undefined };
  });
  return { runs, pascal, problems };
}

function offsetsByByte(text: string): number[] {
  const offsets: number[] = [];
  let offset = 0;
  for (const character of text) {
    const point = character.codePointAt(0) ?? 0;
    const bytes = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    for (let byte = 0; byte < bytes; byte++) offsets.push(offset);
    offset += character.length;
  }
  return offsets;
}

/** The smallest edit that turns one text into the other, so that the cursor and the scroll stay where they are. */
export function difference(before: string, after: string): Edit {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}
