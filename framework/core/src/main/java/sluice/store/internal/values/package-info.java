@org.jspecify.annotations.NullMarked
package sluice.store.internal.values;
