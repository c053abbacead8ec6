/** Saved state in SQLite; start at {@link sluice.sqlite.Sqlite}. */
package sluice.sqlite;
