/** What a scope holds, and its observable values. Not API. */
package sluice.fx.internal.scope;
