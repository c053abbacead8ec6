/** JSON on Gson, saved state, and records. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules that use it are built later.
module sluice.json {
    requires transitive sluice.core;
    requires transitive com.google.gson;

    exports sluice.json;
    exports sluice.persist;
    exports sluice.records;
    exports sluice.records.testing;
    exports sluice.json.internal to
            sluice.okhttp,
            sluice.sqlite;
    exports sluice.json.internal.choice to
            sluice.jackson,
            sluice.okhttp;
    exports sluice.json.internal.foreign to
            sluice.jackson;
    exports sluice.persist.internal to
            sluice.sqlite;

    // So that the inspector and the DevTools bridge can show writes and subsets, and the store can compare their rows.
    opens sluice.records.internal.table to
            sluice.core;
    opens sluice.records to
            sluice.core,
            sluice.fx,
            com.google.gson;
    opens sluice.records.internal.model to
            sluice.core,
            sluice.fx,
            com.google.gson;
    opens sluice.records.internal.sync to
            sluice.core,
            sluice.fx,
            com.google.gson;
}
