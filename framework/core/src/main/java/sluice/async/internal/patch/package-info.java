/** What a run does to cached data. Not API. */
package sluice.async.internal.patch;
