/** JSON on Gson, and saved state. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // sluice.okhttp is built later.
module sluice.json {
    requires transitive sluice.core;
    requires transitive com.google.gson;

    exports sluice.json;
    exports sluice.persist;
    exports sluice.json.internal to
            sluice.okhttp;
}
