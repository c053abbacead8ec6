/** URLs, headers and bodies, and the requests that a redirect leads to. Not API. */
package sluice.http.internal.request;
