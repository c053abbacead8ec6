/** The store and everything that needs neither JavaFX, Gson nor OkHttp. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The tools' modules are built later.
module sluice.core {
    requires static transitive org.jspecify;
    requires static java.sql;

    exports sluice.store;
    exports sluice.collection;
    exports sluice.async;
    exports sluice.query;
    exports sluice.form;
    exports sluice.live;
    exports sluice.history;
    exports sluice.failure;
    exports sluice.navigation;
    exports sluice.testing;
    exports sluice.store.internal to
            sluice.fx,
            sluice.json,
            sluice.okhttp;
    exports sluice.store.internal.threads to
            sluice.json,
            sluice.okhttp;
    exports sluice.store.internal.values to
            sluice.fx,
            sluice.json;
    exports sluice.collection.internal to
            sluice.fx,
            sluice.json;
    exports sluice.collection.internal.sort to
            sluice.fx;
    exports sluice.history.internal to
            sluice.json;
    exports sluice.navigation.internal to
            sluice.fx,
            sluice.json;
    exports sluice.live.internal to
            sluice.fx,
            sluice.okhttp;
    exports sluice.form.internal to
            sluice.fx,
            sluice.json;
    exports sluice.async.internal.run to
            sluice.fx,
            sluice.json,
            sluice.okhttp;
    exports sluice.async.internal.status to
            sluice.json,
            sluice.okhttp;
    exports sluice.async.internal.session to
            sluice.fx,
            sluice.json,
            sluice.okhttp;
    exports sluice.async.internal.commit to
            sluice.json;
    exports sluice.async.internal.outbox to
            sluice.json,
            sluice.okhttp;
    exports sluice.async.internal.ids to
            sluice.json,
            sluice.okhttp;
    exports sluice.query.internal to
            sluice.fx,
            sluice.json;

    // So that the inspector and the DevTools bridge can show the bookkeeping of runs and queries.
    opens sluice.async to
            sluice.fx,
            com.google.gson;
    opens sluice.async.internal.run to
            sluice.fx,
            com.google.gson;
    opens sluice.async.internal.status to
            sluice.fx,
            com.google.gson;
    opens sluice.async.internal.session to
            sluice.fx,
            com.google.gson;
    opens sluice.async.internal.ids to
            sluice.fx,
            com.google.gson;
    opens sluice.navigation.internal to
            sluice.fx,
            sluice.json,
            com.google.gson;
    opens sluice.live to
            sluice.fx,
            com.google.gson;
    opens sluice.query to
            sluice.fx,
            com.google.gson;
}
