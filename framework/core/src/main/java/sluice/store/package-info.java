/** The store, its slices, selectors and actions, and the extension points that every other feature is written on. */
package sluice.store;
