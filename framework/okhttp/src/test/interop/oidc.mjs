// An OAuth 2 server with two-second access tokens and rotating refresh tokens.
import http from "node:http";
import Provider from "oidc-provider";

const port = Number(process.argv[2]);
const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients: [
    {
      client_id: "desktop",
      application_type: "native",
      token_endpoint_auth_method: "none",
      grant_types: ["authorization_code", "refresh_token"],
      redirect_uris: ["http://127.0.0.1/callback", "http://localhost/done"],
    },
    {
      client_id: "service",
      client_secret: "s3cret: +/",
      grant_types: ["client_credentials"],
      response_types: [],
      redirect_uris: [],
      scope: "billing stock",
    },
    {
      client_id: "poster",
      client_secret: "s3cret: +/",
      token_endpoint_auth_method: "client_secret_post",
      grant_types: ["client_credentials"],
      response_types: [],
      redirect_uris: [],
      scope: "billing stock",
    },
  ],
  scopes: ["openid", "offline_access", "billing", "stock"],
  features: { clientCredentials: { enabled: true }, revocation: { enabled: true } },
  rotateRefreshToken: true,
  clockTolerance: 0,
  ttl: { AccessToken: 2, ClientCredentials: 60, RefreshToken: 600, IdToken: 60, Grant: 600, Session: 600, Interaction: 60 },
  findAccount: (_, id) => ({ accountId: id, claims: () => ({ sub: id }) }),
});

const stats = { refreshes: 0, refusals: 0, revocations: 0 };
let grantId;
provider.on("grant.success", (ctx) => {
  grantId = ctx.oidc.entities.Grant?.jti ?? grantId;
  if (ctx.oidc.params.grant_type === "refresh_token") stats.refreshes++;
});
provider.on("grant.error", () => stats.refusals++);
provider.on("grant.revoked", () => stats.revocations++);

const routes = {
  "/test/stats": () => stats,
  "/test/revoke": async () => {
    await provider.AccessToken.revokeByGrantId(grantId);
    await (await provider.Grant.find(grantId)).destroy();
    return {};
  },
  "/test/scope": async (request) => {
    const token = await provider.ClientCredentials.find(request.headers["x-app-token"]);
    return { scope: token.scope, id: token.jti };
  },
};
const oidc = provider.callback();
http
  .createServer(async (request, response) => {
    const route = routes[request.url];
    if (!route) return oidc(request, response);
    response.setHeader("Content-Type", "application/json");
    response.end(JSON.stringify(await route(request)));
  })
  .listen(port, "127.0.0.1");
