/** Shared with the transports and the inspector. Not API. */
package sluice.live.internal;
