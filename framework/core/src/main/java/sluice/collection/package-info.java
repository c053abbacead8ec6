/** Immutable keyed collections, and selectors over them whose cost follows what changed. */
package sluice.collection;
