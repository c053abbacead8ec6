/** Two-way bindings of what the user enters. Not API. */
package sluice.fx.internal.input;
