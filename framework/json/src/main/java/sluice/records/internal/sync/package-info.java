/** What moves a table in one store: its writes, loads and pushes. Not API. */
package sluice.records.internal.sync;
