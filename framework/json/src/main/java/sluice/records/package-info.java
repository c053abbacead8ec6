/** A server's tables, kept in step: one copy of each row, with durable edits on top. */
package sluice.records;
