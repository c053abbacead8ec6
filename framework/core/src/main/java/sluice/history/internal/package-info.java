/** Shared with the tables. Not API. */
package sluice.history.internal;
