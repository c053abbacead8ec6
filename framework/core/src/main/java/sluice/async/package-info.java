/** Slow work that runs off the store's thread and reports back as state. */
package sluice.async;
