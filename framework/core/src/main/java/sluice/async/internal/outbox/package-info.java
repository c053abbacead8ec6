/** Durable writes. Not API. */
package sluice.async.internal.outbox;
