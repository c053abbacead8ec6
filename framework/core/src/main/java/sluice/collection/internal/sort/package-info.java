/** Sorting many rows quickly, by keys that are read once. Not API. */
package sluice.collection.internal.sort;
