/** All that leans on how JavaFX works inside. Not API. */
package sluice.fx.internal.insides;
