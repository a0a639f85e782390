// The types of <interleave-demo>. docs/embedding.md explains them.
import type { Solved, State, Violation } from "../generated/embed.js";

/** Each method waits until the demo is ready, resolves with the new state, and rejects with an Error if it is refused. */
export interface InterleaveDemo extends HTMLElement {
  /** Rejects if the demo cannot be shown. */
  readonly ready: Promise<State>;
  readonly state: State | undefined;
  /** Steps a process by its name, or makes the moves of a schedule. */
  step(moves: string): Promise<State>;
  next(): Promise<State>;
  back(): Promise<State>;
  go(moment: number): Promise<State>;
  play(): Promise<State>;
  pause(): Promise<State>;
  reset(): Promise<State>;
}

declare global {
  interface HTMLElementTagNameMap {
    "interleave-demo": InterleaveDemo;
  }
  /** The events bubble. */
  interface GlobalEventHandlersEventMap {
    "interleave-ready": CustomEvent<State>;
    "interleave-step": CustomEvent<State>;
    "interleave-violation": CustomEvent<Violation>;
    "interleave-challenge-solved": CustomEvent<Solved>;
    "interleave-error": CustomEvent<{ message: string }>;
  }
}
