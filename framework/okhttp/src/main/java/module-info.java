/** HTTP on OkHttp, a REST back end, sign-in, and the bridge to Redux DevTools. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings({"module", "requires-automatic"}) // Okio has no descriptor, and sluice.keychain comes later.
module sluice.okhttp {
    requires transitive sluice.json;
    requires transitive okhttp3;
    requires okio;
    requires jdk.httpserver;

    exports sluice.http;
    exports sluice.rest;
    exports sluice.auth;
    exports sluice.devtools;
    exports sluice.auth.internal to
            sluice.keychain;

    // So that the inspector and the DevTools bridge can show the last responses.
    opens sluice.http to
            sluice.fx,
            com.google.gson;
}
