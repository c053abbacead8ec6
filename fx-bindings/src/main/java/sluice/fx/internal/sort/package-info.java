/** Sorts rows as a table's columns say. Not API. */
package sluice.fx.internal.sort;
