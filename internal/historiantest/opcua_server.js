// A historian for the tests, on the loopback interface only. It answers each command on its input with one line,
// and ends when its input does.
const { createHash } = require("crypto");
const fs = require("fs");
const path = require("path");
const readline = require("readline");
const ua = require("node-opcua");

const [folder, user, password, unit] = process.argv.slice(1);
const history = { maxOnlineValues: 10_000_000 };
const policies = ["Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss"];
const reply = text => fs.writeSync(1, `\nreply ${text}\n`);

// The library's warnings would fill a pipe that is read only for replies.
console.log = console.warn = () => {};

// While faults are on, about one read in eight gets one of these in place of its values.
const faultStatuses = ["BadResourceUnavailable", "BadInternalError", "BadUserAccessDenied"];
const faults = { on: false, reads: 0, given: 0 };

function withFaults(read) {
  return (...args) => {
    if (!faults.on) return read(...args);
    const [chance, kind] = createHash("sha256").update(String(faults.reads++)).digest();
    if (chance % 8 !== 0) return read(...args);
    faults.given++;
    const statusCode = ua.StatusCodes[faultStatuses[kind % faultStatuses.length]];
    args.at(-1)(null, new ua.HistoryReadResult({ statusCode }));
  };
}

function variable(space, tag) {
  const namespace = space.getOwnNamespace();
  const known = namespace.findNode(`s=${tag}`);
  if (known) return known;
  const node = namespace.addVariable({
    nodeId: `s=${tag}`,
    browseName: { name: tag },
    dataType: typeOf(tag),
    organizedBy: space.rootFolder.objects,
  });
  if (typeOf(tag) === "Double") {
    namespace.addVariable({
      propertyOf: node,
      browseName: { name: "EngineeringUnits", namespaceIndex: 0 },
      dataType: "EUInformation",
    }).setValueFromSource({ dataType: "ExtensionObject", value: ua.makeEUInformation("CEL", unit, unit) });
  }
  space.installHistoricalDataNode(node, history);
  ua.installAggregateConfigurationOptions(node, {});
  node.historyRead = withFaults(node.historyRead.bind(node));
  return node;
}

function typeOf(tag) {
  const prefix = tag.split(":")[0];
  return tag.includes(":") && prefix in ua.DataType ? prefix : "Double";
}

function variant(dataType, text) {
  const convert = { Boolean: t => t !== "0", String, Int64: ua.coerceInt64, UInt64: ua.coerceUInt64 };
  return { dataType, arrayType: ua.VariantArrayType.Scalar, value: (convert[dataType] ?? Number)(text) };
}

// load reads rows of time, value, status and tag.
function load(space) {
  const nodes = new Map();
  for (const row of fs.readFileSync(path.join(folder, "history.csv"), "utf8").split("\n").filter(Boolean)) {
    const [time, value, status, ...rest] = row.split(",");
    const tag = rest.join(",").replace(/^"(.*)"$/, "$1").replaceAll('""', '"');
    if (!nodes.has(tag)) {
      const node = variable(space, tag);
      node.varHistorian = new node.varHistorian.constructor(node, history);
      nodes.set(tag, node);
    }
    nodes.get(tag).varHistorian.push(new ua.DataValue({
      sourceTimestamp: new Date(time),
      statusCode: ua.StatusCodes[status],
      value: variant(typeOf(tag), value),
    }));
  }
}

// offerOnly hides the other secure policies from clients.
function offerOnly(server, policy) {
  const [listener] = server.endpoints;
  const all = Object.getPrototypeOf(listener).endpointDescriptions.call(listener);
  const offered = all.filter(e => [policy, "None"].some(name => e.securityPolicyUri === ua.SecurityPolicy[name]));
  listener.endpointDescriptions = () => offered;
}

async function main() {
  const certificates = name => new ua.OPCUACertificateManager({
    rootFolder: path.join(folder, name),
    automaticallyAcceptUnknownCertificate: true,
  });
  const server = new ua.OPCUAServer({
    host: "127.0.0.1",
    hostname: "localhost",
    port: 0,
    registerServerMethod: ua.RegisterServerMethod.HIDDEN,
    serverCertificateManager: certificates("pki"),
    userCertificateManager: certificates("users"),
    userManager: { isValidUser: (name, secret) => name === user && secret === password },
    securityPolicies: ["None", ...policies].map(name => ua.SecurityPolicy[name]),
    // Each dropped connection leaves a session behind.
    maxConnectionsPerEndpoint: 1000,
    serverCapabilities: { maxSessions: 1000 },
  });
  await server.initialize();
  const space = server.engine.addressSpace;
  ua.addAggregateSupport(space);
  const plain = (owner, name) => owner.addVariable({ nodeId: `s=${name}`, browseName: name, dataType: "Double" });
  plain(space.getOwnNamespace(), "NoHistory");
  plain(space.getOwnNamespace(), "Twice");
  plain(space.registerNamespace("urn:second"), "Twice");
  await server.start();
  fs.copyFileSync(server.certificateFile, path.join(folder, "server.pem"));
  reply(server.endpoints[0].port);

  const commands = {
    load: () => load(space),
    refuse: () => { server.serverCertificateManager.automaticallyAcceptUnknownCertificate = false; },
    ...Object.fromEntries(policies.map(name => [name, () => offerOnly(server, name)])),
    policies: () => server.endpoints[0].getChannels().map(c => c.securityPolicy).join(" "),
    startFaults: () => { faults.on = true; },
    stopFaults: () => { faults.on = false; return faults.given; },
    sessions: () => server.currentSessionCount,
  };
  for await (const line of readline.createInterface({ input: process.stdin })) reply(commands[line]());
  process.exit(0);
}

main().catch(error => {
  fs.writeSync(1, `${error.stack}\n`);
  process.exit(1);
});
