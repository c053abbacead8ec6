/** Spring or Guice as the source of what FXML controllers need. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("requires-automatic") // Neither has a descriptor.
module sluice.inject {
    requires transitive sluice.fx;
    requires static spring.beans;
    requires static spring.context;
    requires static spring.core;
    requires static com.google.guice;

    exports sluice.inject;
}
