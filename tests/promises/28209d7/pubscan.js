// SPDX-License-Identifier: MIT
// Whole scans for a web page, from `pubscan serve`, which fills in its address here.

const ADDRESS = "http://127.0.0.1:8977/?token=00000000000000000000000000000000";
const RETRY_MS = 500;

/**
 * @typedef {Record<string, any>} Scan An event, with the fields of `pubscan monitor --json`.
 * @typedef {{id: string, name?: string, state: string}} Scanner
 * @typedef {"ready" | "no-scanner" | "busy" | "daemon-away" | "server-away" | "refused"} State
 * @typedef {{state: State, scanners: Scanner[], missed: boolean}} Status
 * @typedef {{event?: string, id?: string, data?: string}} Message
 */

/**
 * The address of one of the server's paths, with the token.
 * @param {string} path
 * @param {Record<string, string>} [query]
 * @param {string} [address]
 */
export function addressOf(path, query = {}, address = ADDRESS) {
  const url = new URL(address);
  url.pathname = path;
  Object.entries(query).forEach(([name, value]) => value && url.searchParams.set(name, value));
  return url.href;
}

/**
 * @param {ReadableStream<Uint8Array>} body
 * @param {(message: Message) => void} onMessage
 */
async function readMessages(body, onMessage) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const blocks = (rest + part.value).split("\n\n");
    rest = blocks.pop() || "";
    for (const block of blocks) {
      const fields = [...block.matchAll(/^(\w+): (.*)$/gm)].map((match) => match.slice(1));
      onMessage(Object.fromEntries(fields));
    }
  }
}

/**
 * Follows server-sent events until the result is called. An EventSource would hide why it fails.
 * @param {() => string} makeAddress Asked at each attempt.
 * @param {(message: Message) => void} onMessage
 * @param {(status: Status) => void} onAway
 * @returns {() => void}
 */
export function follow(makeAddress, onMessage, onAway) {
  let attempt = new AbortController();
  let stopped = false;
  const abort = () => attempt.abort();

  async function run() {
    while (!stopped) {
      let code = 0;
      attempt = new AbortController();
      try {
        const response = await fetch(makeAddress(), { signal: attempt.signal });
        code = response.status;
        if (response.ok && response.body) {
          await readMessages(response.body, (message) => stopped || onMessage(message));
        }
      } catch (error) {
        // These two are how fetch() says that the connection has failed or was given up.
        if (!(error instanceof TypeError || error instanceof DOMException)) throw error;
      }
      const state = code === 409 ? "busy" : code === 403 ? "refused" : "server-away";
      if (!attempt.signal.aborted) onAway({ state, scanners: [], missed: false });
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  // A page that the browser keeps for its Back button must not keep its claim.
  addEventListener("pagehide", abort);
  run();
  return () => {
    stopped = true;
    removeEventListener("pagehide", abort);
    abort();
  };
}

/**
 * @param {{daemon?: number, missed?: number, scanners?: Scanner[]}} report From the server.
 * @returns {Status}
 */
export function statusOf({ daemon, missed, scanners = [] }) {
  const any = (/** @type {string} */ wanted) => scanners.some(({ state }) => state === wanted);
  const state = !daemon ? "daemon-away" : any("reading") ? "ready"
    : any("claimed") ? "busy" : "no-scanner";
  return { state, scanners, missed: Boolean(missed) };
}

/**
 * A handler's error is the page's own, and must not cost the next scans.
 * @template T
 * @param {(value: T) => void} handler
 * @param {T} value
 */
function tell(handler, value) {
  try {
    handler(value);
  } catch (error) {
    reportError(error);
  }
}

/**
 * Where the tab left off. A page that comes back much later must not get all the sales since.
 * @param {string} key
 * @param {number} seconds
 * @returns {string}
 */
function recall(key, seconds) {
  try {
    const { cursor, time } = JSON.parse(sessionStorage.getItem(key) || "{}");
    return Date.now() - time < seconds * 1000 ? cursor : "";
  } catch (_) {
    return "";
  }
}

/**
 * Gives a page each scan once and in order, over reloads and restarts.
 * @param {object} options
 * @param {(scan: Scan) => void} options.onScan
 * @param {(status: Status) => void} [options.onStatus] Called at the start, and at each change.
 * @param {boolean} [options.claim] No one else gets the scans, and the scanners type nothing.
 * @param {string} [options.scanner] The id of the only scanner to use.
 * @param {number} [options.resumeSeconds] For how long a page that was left may go on from there.
 * @param {string} [options.address] What `pubscan serve` printed, for a copy of this file.
 * @returns {{close: () => void}}
 */
export function connect({
  onScan, onStatus = () => {}, claim = false, scanner = "", resumeSeconds = 30, address = ADDRESS,
}) {
  const key = `pubscan 1 ${new URL(address).host} ${location.pathname} ${scanner}`;
  let cursor = recall(key, resumeSeconds);
  let shown = "";
  let refusals = 0;

  function remember() {
    try {
      sessionStorage.setItem(key, JSON.stringify({ cursor, time: Date.now() }));
    } catch (_) {
      // With storage turned off, only a reload cannot resume.
    }
  }

  /** @param {Status} status */
  function show(status) {
    if (JSON.stringify(status) !== shown) tell(onStatus, status);
    shown = JSON.stringify(status);
  }

  const stop = follow(
    () => addressOf("/events", {
      status: "1", scanner, after: cursor,
      claim: claim ? "1" : "", waiting: refusals > 1 ? "1" : "",
    }, address),
    ({ event, id, data }) => {
      cursor = id || cursor;
      if (data && event === "status") show(statusOf(JSON.parse(data)));
      else if (data) tell(onScan, JSON.parse(data));
      refusals = 0;
      remember();
    },
    (status) => {
      // What is scanned under another page's claim is that page's. One refusal may be our own.
      const isOusted = status.state === "busy" && ++refusals > 1;
      show({ ...status, missed: isOusted && cursor !== "" });
      if (isOusted) cursor = "";
    });
  addEventListener("pagehide", remember);
  return {
    close() {
      stop();
      removeEventListener("pagehide", remember);
      cursor = "";
      remember();
    },
  };
}
