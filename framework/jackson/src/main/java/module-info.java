/** An application's own Jackson mapper as the JSON of a store. */
@org.jspecify.annotations.NullMarked
module sluice.jackson {
    requires transitive sluice.json;
    requires com.fasterxml.jackson.annotation;
    requires static com.fasterxml.jackson.databind;
    requires static tools.jackson.databind;

    exports sluice.jackson;
}
