/** Lets another library map the application's classes, and tells when one would be needed. */
@org.jspecify.annotations.NullMarked
package sluice.json.internal.foreign;
