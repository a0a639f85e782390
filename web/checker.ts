// The checker's script. As a worker it answers its own messages; loaded by the page, it offers a stand-in for a worker.
import start, { Checker } from "interleave-worker";

const SECONDS_IN_A_WORKER = 60;
/** In the page, nothing else happens while the checker works. */
const SECONDS_IN_THE_PAGE = 2;

/** The first message is the compiled module, and each later one a request (crates/protocol). */
function listener(seconds: number, post: (message: string) => void): (message: unknown) => void {
  let checker: Checker | undefined;
  const begin = (): void => {
    checker = new Checker(seconds);
    post("ready");
  };
  return (message) => {
    if (typeof message === "string") checker?.handle(message, post);
    else if (message) start({ module_or_path: message as WebAssembly.Module }).then(begin, () => post("failed"));
    else checker?.free();
  };
}

if (typeof document === "undefined") {
  const hear = listener(SECONDS_IN_A_WORKER, (message) => postMessage(message));
  onmessage = ({ data }) => hear(data);
  onmessageerror = () => postMessage("failed");
} else {
  window.checkerInPage = () => {
    // Like a worker's, its messages arrive in tasks of their own.
    const hear = listener(SECONDS_IN_THE_PAGE, (data) => setTimeout(() => port.onmessage?.(new MessageEvent("message", { data }))));
    const deliver = (message: unknown): void => {
      try {
        hear(message);
      } catch {
        port.onerror?.(new ErrorEvent("error"));
      }
    };
    const port: Port = {
      onmessage: null,
      onerror: null,
      postMessage: (message) => void setTimeout(deliver, 0, message),
      terminate: () => void setTimeout(deliver, 0, null),
    };
    return port;
  };
}
