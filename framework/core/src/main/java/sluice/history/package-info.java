/** A record of what a store did, travel to its earlier states, and undo for one slice. */
package sluice.history;
