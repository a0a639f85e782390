// The text of a lesson file, with another program put into it. crates/lesson reads the format; this only finds places.

interface Section {
  /** Empty for what comes before the first `##`. */
  heading: string;
  /** From the heading's own line on. */
  lines: string[];
}

const ticks = (line: string): number => line.search(/[^`]|$/);
const plain = (text: string): string => text.replaceAll("\u00a0", " ");

function sectionsOf(file: string): Section[] {
  const sections: Section[] = [{ heading: "", lines: [] }];
  let fence = 0;
  for (const line of file.split("\n")) {
    if (fence) fence = ticks(line) >= fence && /^`+\s*$/.test(line) ? 0 : fence;
    else if (ticks(line) >= 3) fence = ticks(line);
    else if (plain(line).startsWith("## ")) sections.push({ heading: plain(line).slice(3).trim(), lines: [] });
    sections[sections.length - 1].lines.push(line);
  }
  return sections;
}

/** The file must be one that opens. All but its program stays as it was written, unless a size has another value. */
export function withProgram(file: string, program: string): string {
  const sections = sectionsOf(file);
  const linesOf = (name: string): string[] => sections.find(({ heading }) => heading === name)?.lines ?? [];
  const before = replaceCode(linesOf("Program"), program);
  for (const line of linesOf("Settings")) {
    const name = /^- \s*size\s*:\s*(\S+)/.exec(plain(line))?.[1];
    const [was, is] = [before, program].map((text) => (name ? window.wasmBindings.describe_constant(text, name) : undefined));
    if (!name || was === undefined || is === undefined || was === is) continue;
    for (const section of sections) pin(section, name, was);
  }
  return sections.flatMap(({ lines }) => lines).join("\n");
}

/** Returns the code that was there. */
function replaceCode(lines: string[], program: string): string {
  const isFence = lines.map((line) => ticks(line) >= 3);
  const [open, close] = [isFence.indexOf(true), isFence.lastIndexOf(true)];
  const code = program.replace(/\n$/, "");
  const fence = "`".repeat(code.split("\n").reduce((most, line) => Math.max(most, ticks(line) + 1), ticks(lines[open])));
  const opening = fence + lines[open].slice(ticks(lines[open]));
  return lines.splice(open, close + 1 - open, opening, code, fence).slice(1, -1).join("\n");
}

/** A scenario or a claim that names no size is about the program's own value, so it must now name the one that it had. */
function pin({ heading, lines }: Section, name: string, value: number): void {
  const names = (changes = ""): boolean => changes.split(",").some((change) => change.trim().split(" ")[0] === name);
  if (heading.startsWith("Claims")) {
    const changes = /Claims with (.*)/.exec(plain(lines[0]))?.[1];
    if (!names(changes)) lines[0] = `${lines[0].trimEnd()}${changes ? "," : " with"} ${name} ${value}`;
  } else if (heading.startsWith("Scenario:")) {
    const settles = (line: string): boolean => /^- \s*any size\s*:\s*yes/.test(line) || names(/^- \s*with\s*:(.*)/.exec(line)?.[1]);
    if (!lines.map(plain).some(settles)) lines.splice(1, 0, `- with: ${name} ${value}`);
  }
}
