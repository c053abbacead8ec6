/** Sign-in, token refresh and scoped app tokens, as an adapter for HTTP. */
package sluice.auth;
