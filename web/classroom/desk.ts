// A checker of one's own, asked with promises. worker/src/desk.rs lists the requests.
import { capitalised } from "../shared/dom.js";

interface Waiting {
  resolve(answer: unknown): void;
  reject(sentence: string): void;
  progress?(body: unknown): void;
}

export class Desk {
  private line: CheckerLine | undefined;
  /** The checker answers in the order in which it was asked. */
  private waiting: Waiting[] = [];

  /** Rejects with a sentence. */
  ask<Answer>(request: object, progress?: (body: unknown) => void): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve: resolve as Waiting["resolve"], reject, progress });
      (this.line ??= window.openChecker((message) => this.hear(message))).send(JSON.stringify(request));
    });
  }

  /** Ends the checker, however busy it is. What it was asked is never answered, and the next question starts another. */
  close(): void {
    this.line?.close();
    [this.line, this.waiting] = [undefined, []];
  }

  private hear({ kind, body, reason, sentence }: CheckerMessage): void {
    if (kind === "progress") return this.waiting[0]?.progress?.(body);
    if (kind === "answer") return this.waiting.shift()?.resolve(body);
    if (reason) return this.waiting.shift()?.reject(`${capitalised(reason).replace(/\.$/, "")}.`);
    const unanswered = this.waiting;
    this.close();
    for (const { reject } of unanswered) reject(sentence);
  }
}
