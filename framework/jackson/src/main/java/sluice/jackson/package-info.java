/** Uses an application's own {@code ObjectMapper}, of Jackson 2 or 3, for HTTP, feeds, records and saving. */
@org.jspecify.annotations.NullMarked
package sluice.jackson;
