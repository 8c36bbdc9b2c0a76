import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import {
  backEnd,
  ExportTraceServiceResponse,
  withoutOtelVariables,
} from "../../../../packages/otel/test/support/receiver.ts";
import { expectRefusal, ndkpi, ndkpiJson, read, save } from "../support/run-cli.ts";

withoutOtelVariables();

/** Each completion has an interrupt and an arm. The CQ is also created, moderated, armed and closed. */
const RUN = "simulate --constant 1000 --completions 1000 --interval 0";
const SPANS = 3004;
const LONG = "simulate --in-flight 8 --service-ns 5000 --completions 1500 --interval 5 --count 4";

/** Names without OTEL_ get OTEL_EXPORTER_OTLP_. */
function set(variables) {
  for (const [name, value] of Object.entries(variables))
    vi.stubEnv(/^OTEL_/.test(name) ? name : `OTEL_EXPORTER_OTLP_${name}`, value);
}
const routes = ({ taken }) => [
  ...new Set(taken.map(({ path, isJson }) => `${path} ${isJson ? "json" : "protobuf"}`)),
];
const forSpans = (refuse) => (request, response, attempt) =>
  !request.isMetrics && refuse(request, response, attempt);

test.for(["http/json", "http/protobuf"])(
  "a run that is sent by %s, and read back, gives the same statistics",
  async (protocol) => {
    const { url, taken } = await backEnd();
    const sent = await ndkpiJson(`${LONG} --otlp-endpoint ${url} --otlp-protocol ${protocol}`);
    // As the Collector's file exporter would store them, with the metrics among the spans.
    const stored = taken.flatMap(({ body, isJson }) => {
      const length = Buffer.alloc(4);
      length.writeUInt32BE(body.length);
      return isJson ? [body, Buffer.from("\n")] : [length, body];
    });
    const back = await ndkpiJson(`analyze ${save("back", Buffer.concat(stored))}`);
    await ndkpi(`${LONG} --trace direct.jsonl`);
    expect(back.sources).toEqual((await ndkpiJson("analyze direct.jsonl")).sources);
    expect(back).toMatchObject({ verdict: "passed", warnings: [] });
    const { interrupts, causes, latencyNs } = sent;
    expect(back.sources.find(({ name }) => name === "client CQ 1")).toMatchObject({
      interrupts,
      causes,
      latencyNs,
    });
  },
);

test("an export says how many spans went where, without the secrets of the URL", async () => {
  const { url } = await backEnd();
  const { stdout } = await ndkpi(`${RUN} --otlp-endpoint ${url}?key=hunter2`);
  expect(stdout.trimEnd().split("\n").at(-1)).toBe(`Sent 3,004 spans to ${url}/v1/traces.`);
});

test("the warnings of an export are among those of the JSON", async () => {
  const { url } = await backEnd(
    ({ isMetrics }, response) => isMetrics && response.writeHead(404).end(),
  );
  const { warnings, stderr } = await ndkpiJson(`${RUN} --otlp-endpoint ${url}`);
  expect(warnings).toEqual([expect.stringMatching(/^The metrics .*404/)]);
  expect(stderr).toBe(`warning: ${warnings[0]}\n`);
});

test("a run's sends are read back apart from its other completions", async () => {
  const run = await ndkpiJson(`${LONG} --send-completions --trace sends.jsonl`);
  const { sources } = await ndkpiJson("analyze sends.jsonl");
  expect(sources.find(({ name }) => name === "client CQ 1")).toMatchObject({
    delivered: 3000,
    sendCompletions: 1500,
    latencyWithoutSendsNs: run.latencyNs,
  });
  expect((await ndkpi("analyze sends.jsonl")).stdout).toContain("Latency without 1,500 sends");
});

test("times that a back end has cut to microseconds are read, and cannot tell", async () => {
  await ndkpi("simulate --poisson 2e5 --completions 500 --interval 20 --trace fine.jsonl");
  const cut = read("fine.jsonl").replace(
    /"startTimeUnixNano":"(\d+)","endTimeUnixNano":"(\d+)"/g,
    (_, start, end) => {
      const [startUs, durationUs] = [start, end - start].map((ns) => Math.floor(ns / 1000));
      return `"startTimeUnixNano":"${1000 * startUs}","endTimeUnixNano":"${1000 * (startUs + durationUs)}"`;
    },
  );
  expect(await ndkpiJson(`analyze ${save("cut.jsonl", cut)}`)).toMatchObject({
    verdict: "cannot tell",
    sources: [{ delivered: 500 }],
    warnings: [expect.stringContaining("rounded to microseconds")],
  });
});

test.for(["--send-completions", "--no-send-completions"])(
  "a run's name has %s alone",
  async (flag) => {
    const { url, taken } = await backEnd();
    await ndkpi(`simulate --constant 1000 --completions 5 ${flag} --otlp-endpoint ${url}`);
    expect(taken[0].resources[0]["ndk.run.name"].match(/\S+send\S+/g)).toEqual([flag]);
  },
);

test("--trace-start keeps nanoseconds, and a date in the future gets a warning", async () => {
  const { url, taken } = await backEnd();
  const { stderr } = await ndkpi(
    `${RUN} --otlp-endpoint ${url} --trace-start 2200-01-01T00:00:00.0010025Z`,
  );
  const firstNs = BigInt(taken[0].spans[0].startTimeUnixNano.toString());
  await ndkpi(`${RUN} --trace undated.jsonl`);
  const virtualNs = BigInt(/"startTimeUnixNano":"(\d+)"/.exec(read("undated.jsonl"))[1]);
  expect(firstNs - virtualNs).toBe(BigInt(Date.UTC(2200, 0)) * 1_000_000n + 1_002_500n);
  expect(stderr).toMatch(/^warning: Some spans are dated in the future.*\n$/);
});

test.for(["2020-02-30", "2554-01-01", "1969-12-31", "soon"])(
  "--trace-start %s is refused",
  async (date) => {
    expectRefusal(await ndkpi(`${RUN} --trace no.jsonl --trace-start ${date}`), /1970 to 2553/);
  },
);

test("spans are dated now, unless --trace-start says otherwise", async () => {
  const { url, taken } = await backEnd();
  const firstMs = async (more) => {
    taken.length = 0;
    await ndkpi(`${RUN} --otlp-endpoint ${url}${more}`);
    return Number(taken[0].spans[0].startTimeUnixNano) / 1e6;
  };
  const beforeMs = Date.now();
  const nowMs = Math.round(await firstMs(""));
  expect([nowMs >= beforeMs, nowMs <= Date.now()]).toEqual([true, true]);
  expect(await firstMs(" --trace-start 2020-01-01T00:00:00Z")).toBeCloseTo(Date.UTC(2020, 0));
});

test.for(["http/json", "http/protobuf"])(
  "the metrics go by %s too, as of the same run",
  async (protocol) => {
    const { url, taken } = await backEnd();
    await ndkpi(`${RUN} --otlp-endpoint ${url} --otlp-protocol ${protocol}`);
    const { metrics, resources } = taken.at(-1);
    const totals = metrics.map(({ name, sum, histogram }) => [
      name,
      Number(sum?.dataPoints[0].asDouble ?? histogram.dataPoints[0].count),
    ]);
    expect(totals).toEqual([
      ["ndk.cq.interrupts", 1000],
      ["ndk.cq.completion.latency", 1000],
      ["ndk.cq.interrupt.deferral", 1000],
      ["ndk.cq.interrupt.batch_size", 1000],
    ]);
    expect(resources[0]["ndk.run.id"]).toBe(taken[0].resources[0]["ndk.run.id"]);
  },
);

describe("the standard variables", () => {
  test.for([
    [{ ENDPOINT: "/" }, "--otlp", ["/v1/traces protobuf", "/v1/metrics protobuf"]],
    [
      { ENDPOINT: "/base", PROTOCOL: "http/json" },
      "--otlp",
      ["/base/v1/traces json", "/base/v1/metrics json"],
    ],
    [
      {
        ENDPOINT: "/",
        TRACES_ENDPOINT: "/",
        METRICS_ENDPOINT: "/my/metrics",
        METRICS_PROTOCOL: "HTTP/JSON",
      },
      "--otlp",
      ["/ protobuf", "/my/metrics json"],
    ],
    [{ TRACES_ENDPOINT: "/own" }, "--otlp", ["/own protobuf"]],
    [
      { ENDPOINT: "/a/?k=1", TIMEOUT: "0" },
      "--otlp",
      ["/a/v1/traces?k=1 protobuf", "/a/v1/metrics?k=1 protobuf"],
    ],
    [
      { ENDPOINT: "/", PROTOCOL: "http/json", TRACES_PROTOCOL: "junk" },
      "--otlp",
      ["/v1/traces json", "/v1/metrics json"],
    ],
    [{ ENDPOINT: "/", OTEL_METRICS_EXPORTER: "none" }, "--otlp", ["/v1/traces protobuf"]],
    [
      { ENDPOINT: "/", PROTOCOL: "grpc" },
      "--otlp --otlp-protocol http/json",
      ["/v1/traces json", "/v1/metrics json"],
    ],
    [
      { ENDPOINT: "/no", TRACES_ENDPOINT: "/no", METRICS_ENDPOINT: "/no" },
      "--otlp-endpoint URL",
      ["/v1/traces json", "/v1/metrics json"],
    ],
    [
      { PROTOCOL: "http/protobuf" },
      "--otlp-endpoint URL/a/v1/traces",
      ["/a/v1/traces protobuf", "/a/v1/metrics protobuf"],
    ],
    [{ ENDPOINT: "/no" }, "--otlp-endpoint URL/own", ["/own json"]],
    [{ ENDPOINT: "/" }, "--trace alone.jsonl", []],
    [{ ENDPOINT: "/", OTEL_SDK_DISABLED: "TRUE" }, "--otlp", []],
    [{ OTEL_SDK_DISABLED: "true" }, "--otlp-endpoint URL", []],
    [
      { OTEL_SDK_DISABLED: "", PROTOCOL: "" },
      "--otlp-endpoint URL",
      ["/v1/traces json", "/v1/metrics json"],
    ],
  ])("%o with %s", async ([variables, flags, expected]) => {
    const back = await backEnd();
    set(
      Object.fromEntries(
        Object.entries(variables).map(([name, value]) => [
          name,
          /ENDPOINT/.test(name) ? back.url + value : value,
        ]),
      ),
    );
    const { status } = await ndkpi(
      `simulate --constant 1000 --completions 5 ${flags.replace("URL", back.url)}`,
    );
    expect([status, routes(back)]).toEqual([0, expected]);
  });

  test("name the service, add attributes and headers, compress, and size the batches", async () => {
    const { url, taken, spans } = await backEnd();
    set({
      OTEL_SERVICE_NAME: "mine",
      OTEL_RESOURCE_ATTRIBUTES: "service.name=other,team=a%2Cb,host.name=laptop",
      OTEL_BSP_MAX_EXPORT_BATCH_SIZE: "300",
      HEADERS: "a=1,b=2%203",
      METRICS_HEADERS: "a=4",
      COMPRESSION: "GZIP",
      TIMEOUT: "0",
    });
    expect((await ndkpi(`${RUN} --otlp-endpoint ${url}`)).stderr).toBe("");
    expect(taken[0]).toMatchObject({
      resources: [{ "service.name": "mine", team: "a,b", "host.name": "client" }],
      headers: { a: "1", b: "2 3", "content-encoding": "gzip" },
    });
    expect(taken.at(-1)).toMatchObject({
      resources: [{ "service.name": "mine" }],
      headers: { a: "4" },
    });
    expect([spans().length, Math.max(...taken.map((each) => each.spans.length))]).toEqual([
      SPANS,
      300,
    ]);
  });

  test.for([
    ["OTEL_BSP_MAX_EXPORT_BATCH_SIZE", "many"],
    ["OTEL_RESOURCE_ATTRIBUTES", "secret"],
    ["OTEL_EXPORTER_OTLP_TIMEOUT", "10secret"],
    ["OTEL_EXPORTER_OTLP_PROTOCOL", "grpc"],
    ["OTEL_EXPORTER_OTLP_COMPRESSION", "zstd"],
    ["OTEL_EXPORTER_OTLP_CERTIFICATE", "secret.pem"],
    ["OTEL_EXPORTER_OTLP_HEADERS", "a=secret;more"],
    ["OTEL_SDK_DISABLED", "1"],
    ["OTEL_EXPORTER_OTLP_HEADERS", "Authorization: Bearer secret"],
  ])("a bad %s is named once, and ignored", async ([name, value]) => {
    const { url, spans } = await backEnd();
    set({ [name]: value });
    const { status, stderr } = await ndkpi(`${RUN} --otlp-endpoint ${url}`);
    expect([status, spans().length]).toEqual([0, SPANS]);
    expect(stderr).toMatch(new RegExp(`^warning: .*${name}.*\\n$`));
    expect(stderr).not.toContain("secret");
  });

  test.for([
    ["HEADERS", "Authorization: Bearer secret=="],
    ["TRACES_HEADERS", "a=1,key=secret%0A"],
    ["TRACES_ENDPOINT", "secret:4318"],
    ["PROTOCOL", "grpc"],
  ])("%s=%s is refused by its name alone", async ([name, value]) => {
    const { url, tried } = await backEnd();
    set({ ENDPOINT: url, [name]: value });
    const result = await ndkpi(`${RUN} --otlp`);
    expectRefusal(result, new RegExp(`OTEL_EXPORTER_OTLP_${name}`));
    expect([result.stderr.includes("secret"), tried]).toEqual([false, []]);
  });
});

describe("a back end that", () => {
  test("asks for a wait gets it, however often", async () => {
    const waitsMs = [];
    const { url, spans } = await backEnd((_, response, attempt) => {
      waitsMs.push(performance.now());
      return (
        attempt <= 8 &&
        response.writeHead(429, { "Retry-After": attempt === 1 ? "1" : "0.01" }).end()
      );
    });
    const { status } = await ndkpi(`${RUN} --otlp-endpoint ${url}`);
    expect([status, spans().length, waitsMs[1] - waitsMs[0] > 990]).toEqual([0, SPANS, true]);
  });

  test("drops a connection, or is busy, is tried again", async () => {
    const { url, spans } = await backEnd(
      (_, response, attempt) =>
        (attempt === 1 && response.destroy()) || (attempt === 2 && response.writeHead(503).end()),
    );
    expect([(await ndkpi(`${RUN} --otlp-endpoint ${url}`)).status, spans().length]).toEqual([
      0,
      SPANS,
    ]);
  });

  test("finds a batch too large gets halves, and no large one again", async () => {
    const { url, tried, taken, spans } = await backEnd(
      (request, response) => request.spans.length > 300 && response.writeHead(413).end(),
    );
    await ndkpi(`${RUN} --otlp-endpoint ${url}`);
    const ids = new Set(spans().map(({ spanId }) => String(spanId.toString("hex"))));
    // 2,000, 1,000 and 500 are refused.
    expect([ids.size, spans().length, tried.length - taken.length]).toEqual([SPANS, SPANS, 3]);
  });

  const partly = (rejectedSpans, errorMessage) =>
    ExportTraceServiceResponse.encode({ partialSuccess: { rejectedSpans, errorMessage } }).finish();

  test("warns is quoted once", async () => {
    const { url } = await backEnd(forSpans((_, response) => response.end(partly(0, "use gzip"))));
    const { status, stderr } = await ndkpi(
      `${RUN} --otlp-endpoint ${url} --otlp-protocol http/protobuf`,
    );
    expect([status, stderr]).toEqual([0, `warning: ${url}/v1/traces warns: use gzip.\n`]);
  });

  test.for([
    ["OK", "text/plain", ""],
    ['{"error":{}}', "application/json", ""],
    ["Please log in", "text/plain", "Please log in. That is no OTLP response"],
    ["bad key", "application/json", "bad key. That is no OTLP response"],
  ])("answers %s as %s gets a warning only if that is no yes", async ([text, type, warning]) => {
    const { url } = await backEnd(
      forSpans((_, response) => response.writeHead(200, { "Content-Type": type }).end(text)),
    );
    const { status, stderr } = await ndkpi(`${RUN} --otlp-endpoint ${url}`);
    expect([status, stderr]).toEqual([0, warning && expect.stringContaining(warning)]);
  });

  test("repeats the password of its URL does not get it printed", async () => {
    const { url } = await backEnd(({ headers }, response) =>
      response.writeHead(401).end(`${headers.authorization} or hunter@2`),
    );
    const withUser = (password) =>
      `${RUN} --otlp-endpoint ${url.replace("//", `//me:${password}@`)}`;
    expect((await ndkpi(withUser("hunter%402"))).stderr).toContain("Basic [hidden] or [hidden].");
    expectRefusal(await ndkpi(withUser("hunter%zz")), /stray %/);
  });

  test("repeats its query, or a token in place of a user, does not get them printed", async () => {
    const { url } = await backEnd(({ path }, response) =>
      response.writeHead(401).end(`${path} token9`),
    );
    const { stderr } = await ndkpi(
      `${RUN} --otlp-endpoint ${url.replace("//", "//token9@")}?k=a%2Fbc`,
    );
    expect(stderr).toContain("/v1/traces?k=[hidden] [hidden].");
  });

  test("refuses the spans does not keep the metrics from another", async () => {
    const refusing = await backEnd((_, response) => response.writeHead(400).end());
    const other = await backEnd();
    set({ ENDPOINT: refusing.url, METRICS_ENDPOINT: `${other.url}/v1/metrics` });
    const { status, stderr } = await ndkpi(`${RUN} --otlp`);
    expect([status, routes(other)]).toEqual([2, ["/v1/metrics protobuf"]]);
    expect(stderr).not.toContain("may have arrived");
  });

  test("speaks no TLS is named so, and has got nothing", async () => {
    const { url } = await backEnd();
    const { stderr } = await ndkpi(`${RUN} --otlp-endpoint ${url.replace("http", "https")}`);
    expect(stderr).toMatch(/0 of 3,004 spans .* Try http in place of https\.\n$/);
  });

  test("takes no metrics is only a warning", async () => {
    const { url, spans } = await backEnd(
      ({ isMetrics }, response) => isMetrics && response.writeHead(404).end(),
    );
    const { status, stderr } = await ndkpi(`${RUN} --otlp-endpoint ${url}`);
    expect([status, spans().length, stderr]).toEqual([
      0,
      SPANS,
      expect.stringMatching(/^warning: The metrics .*404 Not Found/),
    ]);
  });

  const PROTOBUF = { "Content-Type": "application/x-protobuf" };
  test.for([
    [
      "says why in JSON",
      [400, {}, '{"code":3,"message":"no tenant"}'],
      /400 Bad Request: no tenant/,
    ],
    [
      "says why in protobuf",
      [403, PROTOBUF, Buffer.from("\x08\x07\x12\x04quit")],
      /403 Forbidden: quit\./,
    ],
    [
      "repeats the token",
      [401, {}, "\x1b[2Jhunter2 is wrong"],
      /401 Unauthorized: \S+\[hidden\] is wrong/,
    ],
    ["fails", [500, {}, "<html><title>Oops</title>"], /500 Internal Server Error: Oops/],
    ["has moved", [302, { Location: "/login?key=hunter2" }], /302 Found: .* to \/login\./],
    ["shows a page", [200, {}, "<!doctype html><p>Sign in"], /an HTML page/],
    [
      "rejects some, as text",
      [200, { "Content-Type": "text/plain" }, partly(1004, "late")],
      /1,004 spans\. late/,
    ],
    ["takes not even one span", [413], /413 Payload Too Large/],
    [
      "asks for too long a wait",
      [503, { "Retry-After": "3600" }],
      /503 .* 3600 s, past the timeout of 2 s/,
    ],
    [
      "never answers",
      [],
      /no answer came within the timeout of 2 s\. Another 1,004 .* may have arrived/,
    ],
    [
      "gives an error as a success",
      [200, {}, '{"error":"bad key"}'],
      /200, but with an error.*bad key/,
    ],
    [
      "rejects some, in gzip",
      [200, { ...PROTOBUF, "Content-Encoding": "gzip" }, gzipSync(partly(1004, "late"))],
      /1,004 spans\. late/,
    ],
    ["rejects some", [200, PROTOBUF, partly(1004, "too old")], /it rejected 1,004 spans\. too old/],
  ])("%s: all is written, and then the command fails", async ([, [code, headers, body], cause]) => {
    const { url } = await backEnd(
      forSpans(
        (_, response, attempt) =>
          attempt > 1 && (!code || response.writeHead(code, headers).end(body)),
      ),
    );
    set({ TIMEOUT: "60000", TRACES_TIMEOUT: "2000", HEADERS: "Authorization=Bearer%20hunter2" });
    const flags = `--otlp-endpoint ${url}?key=hunter2 --otlp-protocol http/protobuf --trace kept.jsonl`;
    save("kept.html", "");
    const { exit, stderr, interrupts } = await ndkpiJson(`${RUN} ${flags} --report kept.html`);
    expect([exit, interrupts]).toEqual([2, 1000]);
    expect(stderr).toContain(`ndkpi: 2,000 of 3,004 spans arrived at ${url}/v1/traces: `);
    expect(stderr).toMatch(cause);
    expect(
      ["hunter2", "\x1b"].filter((text) => (stderr + read("kept.jsonl")).includes(text)),
    ).toEqual([]);
    expect(read("kept.html")).toContain("</html>");
    expect(await ndkpiJson("analyze kept.jsonl")).toMatchObject({ interrupts, verdict: "passed" });
  });
});
