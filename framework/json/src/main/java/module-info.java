/** JSON on Gson, and saved state. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // sluice.okhttp and sluice.sqlite are built later.
module sluice.json {
    requires transitive sluice.core;
    requires transitive com.google.gson;

    exports sluice.json;
    exports sluice.persist;
    exports sluice.json.internal to
            sluice.okhttp,
            sluice.sqlite;
    exports sluice.persist.internal to
            sluice.sqlite;
}
