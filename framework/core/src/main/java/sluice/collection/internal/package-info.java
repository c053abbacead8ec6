/** Shared with Sluice's own JavaFX bindings. Not API. */
package sluice.collection.internal;
