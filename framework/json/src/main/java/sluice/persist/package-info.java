/** Slices, queries and durable writes on disk. */
package sluice.persist;
