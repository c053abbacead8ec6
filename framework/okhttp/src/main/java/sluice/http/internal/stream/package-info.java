/** The bytes and messages of event streams and WebSockets. Not API. */
package sluice.http.internal.stream;
