/** Rows with a parent key as a tree. Not API. */
package sluice.fx.internal.tree;
