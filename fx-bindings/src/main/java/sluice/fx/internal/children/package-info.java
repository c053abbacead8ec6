/** One node, tab or chart datum for each row. Not API. */
package sluice.fx.internal.children;
