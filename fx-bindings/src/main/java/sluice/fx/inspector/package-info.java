/** A window that shows what a store does. */
package sluice.fx.inspector;
