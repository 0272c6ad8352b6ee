// A real OpenID Connect provider on loopback. Arguments: its port, its signing key as a JWK, and the address of the service.
// A user's name is "<group>.<role>", which become the claims groups and roles of its access token. A client acts as one too.
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

const [port, key, service] = process.argv.slice(2);
const RESOURCE = 'urn:blindmean';

function claimsOf(name) {
  const [group, role] = name.split('.');
  return { groups: ['everyone', group], roles: [role] };
}

const provider = new Provider(`http://127.0.0.1:${port}`, {
  jwks: { keys: [JSON.parse(key)] },
  clients: [
    { client_id: 'pages', token_endpoint_auth_method: 'none', redirect_uris: [new URL('sign-on', service).href] },
    { client_id: 'daemon', client_secret: 'for-tests-only', grant_types: ['client_credentials'], response_types: [], redirect_uris: [] },
  ],
  pkce: { required: () => true },
  clientBasedCORS: (_, origin) => origin === new URL(service).origin,
  findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
  extraTokenClaims: (context, token) => claimsOf(token.accountId ?? context.oidc.body.name),
  features: {
    // Its own login page loads a font from another host.
    devInteractions: { enabled: false },
    clientCredentials: { enabled: true },
    resourceIndicators: {
      defaultResource: () => RESOURCE,
      useGrantedResource: () => true,
      getResourceServerInfo: () => ({ scope: 'api', audience: 'blindmean', accessTokenFormat: 'jwt' }),
    },
  },
});

async function logIn(request, response) {
  const { params } = await provider.interactionDetails(request, response);
  const accountId = new URL(request.url, provider.issuer).searchParams.get('name');
  if (!accountId) {
    response.setHeader('Content-Type', 'text/html');
    return response.end('<form><label>User <input name="name"></label><button>Log in</button></form>');
  }

  const grant = new provider.Grant({ accountId, clientId: params.client_id });
  grant.addOIDCScope('openid');
  grant.addResourceScope(RESOURCE, 'api');
  return provider.interactionFinished(request, response, { login: { accountId }, consent: { grantId: await grant.save() } });
}

const serve = provider.callback();
createServer((request, response) => (request.url.startsWith('/interaction/') ? logIn : serve)(request, response))
  .listen(Number(port), '127.0.0.1', () => console.log('The provider is listening.'));
