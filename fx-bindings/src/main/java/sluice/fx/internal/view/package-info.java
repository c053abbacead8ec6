/** Loading views. Not API. */
package sluice.fx.internal.view;
