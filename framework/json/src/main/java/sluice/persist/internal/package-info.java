/** Shared between Sluice's own modules. Not API. */
package sluice.persist.internal;
