/** Temporary ids, versions, and merging after a conflict. Not API. */
package sluice.async.internal.ids;
