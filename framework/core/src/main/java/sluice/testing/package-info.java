/** A store for tests: a virtual clock, a fixed order, no JavaFX and no test framework. */
package sluice.testing;
