/** Shared between Sluice's own packages and modules. Not API. */
package sluice.store.internal;
