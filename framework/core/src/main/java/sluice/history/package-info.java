/** A record of what a store did, travel to its earlier states, and undo. */
package sluice.history;
