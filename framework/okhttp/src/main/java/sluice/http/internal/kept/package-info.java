/** What a store keeps between calls, and clears at sign-out. Not API. */
package sluice.http.internal.kept;
