// Runs a session through types that were generated from the OpenAPI document, with no cast: node obj/client.js URL KEY
import createClient from 'openapi-fetch';
import type { components, paths } from './obj/api.js';

declare const process: { argv: string[] };
type Session = components['schemas']['Session'];

const [baseUrl, key] = process.argv.slice(2);
const withKey = (token: string) => createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${token}` } });
const tenant = withKey(key);

function must<T>({ data, error }: { data?: T; error?: components['schemas']['Problem'] }): T {
  if (data === undefined) throw new Error(error?.detail);
  return data;
}

function describe({ state, progress }: Session): string {
  return `${state.toLowerCase()} ${progress.submitted.toFixed()} of ${progress.agents.toFixed()}`;
}

const spec: components['schemas']['SessionSpec'] = {
  name: null,
  graph: { edges: [['a', 'b'], ['b', 'c'], ['a', 'c']] },
  fields: { load: { min: 0, max: 100, decimals: 1 } },
};
let session: Session = must(await tenant.POST('/v1/sessions', { body: spec, params: { header: { 'Idempotency-Key': 'one' } } }));
const path: { id: string } = { id: session.id };
console.log(describe(session));

const seats = must(await tenant.GET('/v1/sessions/{id}/invitations', { params: { path } })).items;
const submit = (token: string, load: number) =>
  withKey(token).PUT('/v1/sessions/{id}/input', { params: { path }, body: { values: { load } } });
console.log((await submit(seats[0].token, 101)).error?.errors[0].code);
for (const [at, load] of [10, 13.3, 21.7].entries()) must(await submit(seats[at].token, load));

while (session.state !== 'completed' && session.state !== 'failed') {
  session = must(await tenant.GET('/v1/sessions/{id}', { params: { path, query: { wait: 30 } } }));
}
console.log(`${describe(session)}, mean ${session.result?.fields.load.mean}`);
console.log(`${must(await tenant.GET('/v1/sessions')).items.length} listed`);

// @ts-expect-error A spec needs a graph.
export const withoutGraph: components['schemas']['SessionSpec'] = { fields: {} };
// @ts-expect-error The last page has no next.
export const next: string = must(await tenant.GET('/v1/graphs')).next;
