/** One table's state, and the pure rules by which it changes. Not API. */
package sluice.records.internal.table;
