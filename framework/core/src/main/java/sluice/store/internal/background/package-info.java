/** The work of selectors that are computed in the background. Not API. */
package sluice.store.internal.background;
