// SPDX-License-Identifier: MIT
// Whole scans for a web page, from `pubscan serve`.

// Imported from the server, this file has the server's address and token in its own.
const ADDRESS = import.meta.url;
const RETRY_MS = 500;
// The server sends a heartbeat each second.
const SILENCE_MS = 3000;
const GIVE_UP_MS = 15000;
// The scanner waits five seconds for a page that has gone, and then another takes it.
const HANDOVER_S = 7;

/**
 * @typedef {Record<string, any>} Scan An event, with the fields of `pubscan monitor --json`.
 * @typedef {{id: string, name?: string, state: string}} Scanner
 * @typedef {"ready" | "no-scanner" | "busy" | "daemon-away" | "server-away" | "refused"} State
 * @typedef {{state: State, cause?: string, scanners: Scanner[], missed: boolean}} Status
 * @typedef {Record<string, {cursor: string, time: number}>} Marks By the scanner, or "" for all.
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
 * @param {State} state
 * @param {string} cause
 * @returns {Status}
 */
const away = (state, cause) => ({ state, cause, scanners: [], missed: false });

/** @type {Record<number, Status>} */
const ANSWERS = {
  400: away("refused", "request"),
  403: away("refused", "token"),
  409: away("busy", "claimed"),
  503: away("server-away", "too-many-pages"),
};

/** Chromium has had two names for its permission to reach this machine. */
async function isDenied() {
  for (const name of ["loopback-network", "local-network-access"]) {
    try {
      return (await navigator.permissions.query(/** @type {any} */ ({ name }))).state === "denied";
    } catch (_) {
      // This browser has no such permission.
    }
  }
  return false;
}

/**
 * fetch() fails in the same way whatever the cause, so that has to be found by other means.
 * @param {URL} url
 * @param {AbortSignal} signal
 */
async function whyNoAnswer({ origin }, signal) {
  if (origin === location.origin) return away("server-away", "unreachable");
  try {
    // The answer cannot be read, but shows that the server is there.
    await fetch(origin, { mode: "no-cors", signal });
    return away("refused", "origin");
  } catch (_) {
    return await isDenied() ? away("refused", "permission") : away("server-away", "unreachable");
  }
}

/**
 * Calls `onPause` when the page is left or frozen, and `onResume` if it then runs again.
 * @param {(isLeft: boolean) => void} onPause
 * @param {() => void} onResume
 * @returns {() => void} Ends that.
 */
export function watchPauses(onPause, onResume) {
  const ending = new AbortController();
  const options = { signal: ending.signal };
  // A page that the browser keeps for its Back button is both left and frozen.
  let reason = "";
  const pause = (/** @type {string} */ why) => () => {
    if (!reason) onPause(why === "left");
    reason = reason || why;
  };
  const resume = (/** @type {string} */ why) => () => {
    if (reason !== why) return;
    reason = "";
    onResume();
  };

  addEventListener("pagehide", pause("left"), options);
  addEventListener("pageshow", resume("left"), options);
  document.addEventListener("freeze", pause("frozen"), options);
  document.addEventListener("resume", resume("frozen"), options);
  return () => ending.abort();
}

/**
 * One connection. It ends when that does, with why, or with nothing if it has been aborted.
 * @param {URL} url
 * @param {AbortController} attempt
 * @param {(message: Message) => void} onMessage
 * @param {(status: Status) => void} onAway
 */
async function listen(url, attempt, onMessage, onAway) {
  const { signal } = attempt;
  /** @type {Message} */
  let lastState = {};
  let quietMs = 0;
  let isForbidden = false;
  /** @type {Status | undefined} */
  let result;

  // Counted in ticks, so that a page which was held up itself reads what waits before it judges.
  const watchdog = setInterval(() => {
    quietMs += RETRY_MS;
    if (quietMs === SILENCE_MS) onAway(away("server-away", "silent"));
    if (quietMs === GIVE_UP_MS) attempt.abort();
  }, RETRY_MS);
  signal.addEventListener("abort", () => clearInterval(watchdog));
  document.addEventListener("securitypolicyviolation", ({ blockedURI, disposition }) => {
    isForbidden = isForbidden || (disposition === "enforce" && blockedURI.startsWith(url.origin));
  }, { signal });

  url.searchParams.set("heartbeat", "1");
  try {
    const response = await fetch(url.href, { signal });
    result = ANSWERS[response.status] || away("server-away", "unreachable");
    if (response.ok && response.body) {
      await readMessages(response.body, (message) => {
        if (signal.aborted) return;
        if (quietMs >= SILENCE_MS && lastState.data) onMessage(lastState);
        quietMs = 0;
        if (message.event && message.data) lastState = { event: message.event, data: message.data };
        onMessage(message);
      });
    }
  } catch (error) {
    // These two are how fetch() says that the connection has failed or was given up.
    const { name } = /** @type {Error} */ (error);
    if (name !== "TypeError" && name !== "AbortError") reportError(error);
  }
  if (!result && !signal.aborted) result = await whyNoAnswer(url, signal);
  if (signal.aborted) return undefined;
  attempt.abort();
  return isForbidden ? away("refused", "policy") : result;
}

/**
 * Follows server-sent events until the result is called. An EventSource would hide why it fails.
 * A page that does not run has no connection, and so no claim.
 * @param {() => string} makeAddress Asked at each attempt.
 * @param {(message: Message) => void} onMessage
 * @param {(status: Status) => void} onAway
 * @returns {() => void}
 */
export function follow(makeAddress, onMessage, onAway) {
  let attempt = new AbortController();
  let run = 0;

  function pause() {
    run++;
    attempt.abort();
  }

  async function keepTrying() {
    let lastCause;
    for (const thisRun = run; thisRun === run;) {
      attempt = new AbortController();
      const status = await listen(new URL(makeAddress()), attempt, onMessage, onAway);
      const cause = status && status.cause;
      // The first time, the server may only have started between the two requests.
      if (status && thisRun === run && (cause !== "origin" || lastCause === cause)) onAway(status);
      lastCause = cause;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  const stopWatching = watchPauses(pause, keepTrying);
  keepTrying();
  return () => {
    stopWatching();
    pause();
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
 * How far pages have got, kept in the browser's storage. With that turned off, it lasts as long as
 * the page.
 * @param {"sessionStorage" | "localStorage"} storage
 * @param {string} key
 */
function marksIn(storage, key) {
  /** @type {Marks} */
  let marks = {};

  function read() {
    try {
      marks = JSON.parse(window[storage].getItem(key) || "null") || marks;
    } catch (_) {
      // Those of this page are left.
    }
    return marks;
  }

  /**
   * @param {string} scanner
   * @param {string} cursor
   * @param {number} time
   */
  function write(scanner, cursor, time) {
    marks = { ...read(), [scanner]: { cursor, time } };
    try {
      window[storage].setItem(key, JSON.stringify(marks));
    } catch (_) {
      // The same.
    }
  }

  return { read, write };
}

/**
 * @param {Marks} marks
 * @param {Scan} scan
 */
function hasPassed(marks, scan) {
  return [marks[""], marks[scan.scanner]].some((mark) => {
    const [backlog, seq] = mark ? mark.cursor.split("-") : [];
    return scan.cursor.startsWith(`${backlog}-`) && scan.seq <= Number(seq);
  });
}

/**
 * Where to go on. A page that comes back much later must not get all the sales since.
 * @param {Marks} marks
 * @param {string} scanner
 * @param {number} seconds
 */
function findStart(marks, scanner, seconds) {
  const mark = (scanner ? [marks[scanner], marks[""]] : [marks[""], ...Object.values(marks)])
    .find((each) => each && Date.now() - each.time < seconds * 1000);
  return mark ? mark.cursor : "";
}

/**
 * Version 0.1.0 kept one mark for each path, and a page may be reloaded into this version.
 * @param {string} host
 * @param {string} scanner
 */
function formerMark(host, scanner) {
  const key = `pubscan 1 ${host} ${location.pathname} ${scanner}`;
  const mark = /** @type {any} */ (marksIn("sessionStorage", key).read());
  return /** @type {Marks} */ ("cursor" in mark ? { [scanner]: mark } : {});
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
  const server = new URL(address);
  if (address === ADDRESS && !server.searchParams.has("token")) {
    throw new TypeError("A copy of pubscan.js needs `address`: what `pubscan serve` printed.");
  }
  // The pages of one tab are one till. Of tabs that claim, each scan is for one.
  const ofTab = marksIn("sessionStorage", `pubscan 2 ${server.port}`);
  const ofSite = marksIn("localStorage", `pubscan 2 ${server.port}`);
  // How far the tab that has the scanner has got, for one that waits for it.
  const ofHolder = marksIn("localStorage", `pubscan 2 ${server.port} holder`);
  /** @type {Marks} */
  let earlier = {};
  /** @type {Status} */
  let shown = away("server-away", "");
  let cursor = "";
  let refusals = 0;
  let refusedAt = 0;
  let isConnected = false;
  let wasFrozen = false;
  let hasSkipped = false;

  function resume() {
    const wasListening = cursor !== "";
    earlier = { ...formerMark(server.host, scanner), ...ofTab.read() };
    cursor = findStart(earlier, scanner, resumeSeconds);
    hasSkipped = wasFrozen && wasListening && !cursor;
  }

  function remember() {
    if (cursor) ofTab.write(scanner, cursor, Date.now());
    if (cursor && claim && shown.state === "ready") ofHolder.write(scanner, cursor, Date.now());
  }

  /** Only a tab that this one has waited for counts. */
  function findHolder() {
    const seconds = Math.min(HANDOVER_S, (Date.now() - refusedAt) / 1000);
    return refusals > 1 ? findStart(ofHolder.read(), scanner, seconds) : "";
  }

  function forget() {
    if (cursor) ofTab.write(scanner, cursor, 0);
    cursor = "";
  }

  /** @param {Status} status */
  function show(status) {
    const former = shown;
    shown = { ...status, missed: status.missed || hasSkipped };
    hasSkipped = false;
    if (JSON.stringify(shown) !== JSON.stringify(former)) tell(onStatus, shown);
  }

  /** @param {Scan} scan */
  function deliver(scan) {
    if (hasPassed(earlier, scan)) return;
    if (claim && hasPassed(ofSite.read(), scan)) {
      // Another tab has had the scanner meanwhile. This scan was its, or from before it came.
      show({ ...shown, missed: true });
      return;
    }
    if (claim) ofSite.write(scan.scanner, scan.cursor, Date.now());
    tell(onScan, scan);
  }

  resume();
  const stopWatching = watchPauses((isLeft) => {
    wasFrozen = !isLeft;
    remember();
  }, resume);
  const stop = follow(
    () => addressOf("/events", {
      status: "1", scanner, after: cursor || findHolder(),
      claim: claim ? "1" : "", waiting: refusals > 1 ? "1" : "",
    }, address),
    ({ event, id, data }) => {
      cursor = id || cursor;
      isConnected = true;
      remember();
      if (data && event === "status") show(statusOf(JSON.parse(data)));
      else if (data) deliver(JSON.parse(data));
      if (event === "status") remember();
      // A page is also let in while there is no scanner to be refused.
      if (shown.state === "ready") refusals = 0;
    },
    (status) => {
      // The browser also ends the connection of a page that it is about to leave.
      const isFirstLoss = isConnected && status.cause === "unreachable";
      isConnected = isConnected && status.cause === "silent";
      if (isFirstLoss) return;
      // What is scanned under another page's claim is that page's. One refusal may be our own.
      if (!refusals) refusedAt = Date.now();
      const isOusted = status.state === "busy" && ++refusals > 1;
      if (status.state === "busy" && !isOusted && cursor) return;
      show({ ...status, missed: isOusted && refusals === 2 && cursor !== "" });
      if (isOusted) forget();
    });
  return {
    close() {
      stop();
      stopWatching();
      forget();
    },
  };
}
