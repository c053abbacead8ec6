/** Whose data a store holds, and whose work a run is. Not API. */
package sluice.async.internal.session;
