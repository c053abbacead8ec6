/** The trie by key and the tree by position beneath Entities. Not API. */
package sluice.collection.internal.tree;
