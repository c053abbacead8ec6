/** A store's own threads, and the way to them. Not API. */
package sluice.store.internal.threads;
