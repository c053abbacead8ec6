/** The pane of the current route. Not API. */
package sluice.fx.internal.routes;
