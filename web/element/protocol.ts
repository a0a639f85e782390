// The types of <interleave-demo>, and of the messages that any embed sends. docs/embedding.md explains them.

export interface State {
  /** The present row of the timeline, from 1. */
  moment: number;
  /** The last row that the run has so far. */
  last: number;
  playing: boolean;
  /** The moves that made this moment, as a schedule writes them. */
  moves: string[];
  /** The moves that are possible now. */
  movers: string[];
  processes: string[];
  /** What this moment's moves did, with code between backticks. */
  narration: string;
}

export interface Violation {
  kind: "exclusion" | "deadlock" | "invariant" | "error";
  message: string;
  state: State;
}

export interface Solved {
  challenge: string;
  /** It proves the solution to whoever opens it. */
  link: string;
}

/** Each also has `source: "interleave"`. */
export type FrameMessage =
  | { type: "waiting" }
  | { type: "ready" | "step" | "state"; state: State }
  | ({ type: "violation" } & Violation)
  | ({ type: "solved" } & Solved)
  | { type: "resize"; height: number }
  | { type: "error"; message: string }
  | { type: "reply"; id?: number; state?: State; error?: string };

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
