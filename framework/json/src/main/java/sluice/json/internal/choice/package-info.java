/** Which mapping a store uses. */
@org.jspecify.annotations.NullMarked
package sluice.json.internal.choice;
