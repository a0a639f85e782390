// A lesson file that the user has opened. It is theirs, so an edit changes its program and leaves the rest in place.

/** Has the page follow the file, if it opens. */
export function show(file: string): void {
  try {
    window.wasmBindings.drive_revision(file);
  } catch {
    // The page then has the program alone, and `faultsOf` says why.
  }
}

/** What in the file does not fit its program, in sentences. */
export function faultsOf(file: string): string | undefined {
  try {
    const faults = window.wasmBindings.describe_unplayable(file);
    const sentences = faults.map(([name, reason]) => `The scenario “${name}” does not replay: ${reason}.`);
    return faults.length ? `${sentences.join(" ")} Save keeps ${faults.length > 1 ? "them" : "it"} in the file.` : undefined;
  } catch (reason) {
    return `The rest of the lesson does not fit this program: ${reason}. Save keeps it all, but the file will not open until that is mended.`;
  }
}
