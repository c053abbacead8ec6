/** Makes instances of Kotlin's classes as Kotlin would, without its libraries. */
@org.jspecify.annotations.NullMarked
package sluice.json.internal.kotlin;
