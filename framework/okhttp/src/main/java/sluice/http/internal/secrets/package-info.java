/** What of a call an error or the state may show. Not API. */
package sluice.http.internal.secrets;
