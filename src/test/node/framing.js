// Checks Confluent's framing, in and out, against another client. From the root of a checkout, with kcat installed:
//   npm install --prefix target @kafkajs/confluent-schema-registry
//   NODE_PATH=target/node_modules node src/test/node/framing.js
'use strict';
const assert = require('node:assert/strict');
const { execFile, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { text } = require('node:stream/consumers');
const { promisify } = require('node:util');
const { SchemaRegistry, SchemaType } = require('@kafkajs/confluent-schema-registry');

/** A registry's calls to register a schema and to fetch one. Ids begin at 300, so they take two bytes. */
function standIn() {
  const schemas = new Map();
  return http.createServer(async (request, response) => {
    const body = await text(request);
    const schema = schemas.get(request.url);
    let [status, answer] = [404, { error_code: request.url.startsWith('/schemas') ? 40403 : 40401 }];
    if (request.method === 'POST') {
      const id = 300 + schemas.size;
      schemas.set(`/schemas/ids/${id}`, JSON.parse(body).schema);
      [status, answer] = [200, { id }];
    } else if (schema || request.url.startsWith('/config')) {
      [status, answer] = [200, schema ? { schema } : { compatibilityLevel: 'BACKWARD' }];
    }
    response.writeHead(status, { 'Content-Type': 'application/vnd.schemaregistry.v1+json' });
    response.end(JSON.stringify(answer));
  });
}

async function check(client, broker) {
  const kcat = (...words) =>
    promisify(execFile)('kcat', ['-b', broker, ...words], { encoding: 'buffer', timeout: 60_000 });
  const schema = fs.readFileSync('schemas/scenario.avsc', 'utf8');
  const { id } = await client.register({ type: SchemaType.AVRO, schema }, { subject: 'corral.scenarios-value' });
  const scenario = {
    id: 'framed',
    agents: Object.entries({ L1: [5, 1], F1: [0, 0], F2: [9, 9] }).map(([name, state]) => ({ id: name, state })),
    edges: [['L1', 'F1'], ['F1', 'F2'], ['F2', 'F1']].map(([from, to]) => ({ from, to })),
  };
  fs.writeFileSync('target/framed.bin', await client.encode(id, scenario));
  await kcat('-P', '-t', 'corral.scenarios', 'target/framed.bin');
  const first = async (topic) => client.decode((await kcat('-C', '-t', `corral.${topic}`, '-c', '1', '-f', '%s')).stdout);

  const result = await first('results');
  assert.equal(result.status, 'converged', result.reason);
  assert.deepEqual(result.target, [5, 1]);
  assert.deepEqual((await first('convergence')).followers.F2, [9, 9]);
  assert.equal((await first('weights')).scenario, 'framed');
  console.log('passed');
}

async function main() {
  const registry = standIn().listen(0, '127.0.0.1');
  await once(registry, 'listening');
  const host = `http://127.0.0.1:${registry.address().port}`;
  const serve = spawn('bin/corral', ['serve', '--port', '0', '--schema-registry', host], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [said] = await Promise.race([once(serve.stdout, 'data'), once(serve, 'exit')]);
    assert.match(String(said), /^ready /);
    await check(new SchemaRegistry({ host }), String(said).trim().split(' ')[1]);
  } finally {
    serve.kill();
    registry.close();
  }
}

main();
