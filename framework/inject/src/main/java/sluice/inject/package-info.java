/** Injects the controllers of {@link sluice.fx.View#load} from Spring or Guice. */
@org.jspecify.annotations.NullMarked
package sluice.inject;
