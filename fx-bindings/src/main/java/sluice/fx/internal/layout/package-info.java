/** What is remembered of windows, tables, split panes and tabs. Not API. */
package sluice.fx.internal.layout;
