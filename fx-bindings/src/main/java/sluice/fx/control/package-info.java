/** Short ways to set up JavaFX controls, which need no store. */
package sluice.fx.control;
