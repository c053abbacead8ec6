package sluice.http;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import okhttp3.Headers;
import okhttp3.Request;
import org.jspecify.annotations.Nullable;
import sluice.http.internal.HeaderKinds;
import sluice.http.internal.request.Body;
import sluice.http.internal.request.HeaderRules;
import sluice.http.internal.request.Methods;
import sluice.http.internal.request.Urls;
import sluice.http.internal.secrets.Masking;
import sluice.json.Json;
import sluice.store.internal.Checks;

/**
 * One HTTP request, described. Immutable, and usable on any thread; each setting returns a new one.
 *
 * <p>The template is a URL, absolute or relative to the base URL, in which each {@code {name}} takes the next value.
 * Values are escaped and cannot change the route: one that would make a whole path segment empty, "." or ".." is
 * refused with {@link IllegalArgumentException}, as is a number of values that does not fit.
 */
public final class Endpoint {
    /** Which cookies a call sends and keeps. */
    public enum Cookies {
        /** None. */
        OMIT,
        /** Those of the base URL's origin, in calls to it. The default. */
        SAME_ORIGIN,
        /** Those of whichever host is called. */
        INCLUDE
    }

    final String method;
    final String url;
    final List<Urls.Value> values;
    // Set only on a fresh copy, before it is returned.
    List<Map.Entry<String, String>> query = List.of();
    Headers headers = Headers.of();

    @Nullable
    Body body;

    Cookies cookies = Cookies.SAME_ORIGIN;

    @Nullable
    Duration timeout;

    boolean followsRedirects = true;
    boolean skipsVersion;
    private boolean idempotent;
    private boolean skipsAuth;
    private @Nullable String scope;

    private Endpoint(String method, Urls.Expanded target) {
        this.method = method;
        this.url = target.url();
        this.values = target.values();
    }

    /**
     * Returns a request with any method, such as {@code PROPFIND}. One that is not known to be safe is treated as a
     * POST is.
     *
     * @throws IllegalArgumentException if that is not the name of a method
     */
    public static Endpoint of(String method, String template, Object... values) {
        return new Endpoint(Methods.checked(method), Urls.expand(template, values));
    }

    /** Returns a GET request. */
    public static Endpoint get(String template, Object... values) {
        return new Endpoint("GET", Urls.expand(template, values));
    }

    /** Returns a POST request. */
    public static Endpoint post(String template, Object... values) {
        return new Endpoint("POST", Urls.expand(template, values));
    }

    /** Returns a PUT request. */
    public static Endpoint put(String template, Object... values) {
        return new Endpoint("PUT", Urls.expand(template, values));
    }

    /** Returns a PATCH request. */
    public static Endpoint patch(String template, Object... values) {
        return new Endpoint("PATCH", Urls.expand(template, values));
    }

    /** Returns a DELETE request. */
    public static Endpoint delete(String template, Object... values) {
        return new Endpoint("DELETE", Urls.expand(template, values));
    }

    /** Returns a HEAD request. */
    public static Endpoint head(String template, Object... values) {
        return new Endpoint("HEAD", Urls.expand(template, values));
    }

    /** Returns an OPTIONS request. */
    public static Endpoint options(String template, Object... values) {
        return new Endpoint("OPTIONS", Urls.expand(template, values));
    }

    /** Adds a query parameter: once for each element of a collection, and not at all for null or an empty Optional. */
    public Endpoint query(String name, @Nullable Object value) {
        List<Map.Entry<String, String>> more = new ArrayList<>(query);
        Urls.texts(value).forEach(text -> more.add(Map.entry(name, text)));
        return with(url, it -> it.query = more);
    }

    /**
     * Sets a header, in place of a default one of that name.
     *
     * @throws IllegalArgumentException if the value is not printable ASCII; the message does not show it
     */
    public Endpoint header(String name, String value) {
        return with(url, it -> it.headers = HeaderRules.set(headers, name, value));
    }

    /** Sends a value as {@code application/json} in UTF-8; see {@link Json} for null and absent fields. */
    public Endpoint json(Object value) {
        return body(Body.json(value));
    }

    /** Sends a URL-encoded form. Values are treated as in {@link #query}. */
    public Endpoint form(Map<String, ?> fields) {
        return body(Body.form(fields));
    }

    /** Sends text, in UTF-8 unless the content type names another charset. */
    public Endpoint text(String text, String contentType) {
        return body(Body.text(text, contentType));
    }

    /**
     * Sends a file without reading it into memory, and reports progress. A durable write sends the content that the
     * file had when the write was queued.
     */
    public Endpoint file(Path file, String contentType) {
        return body(Body.file(file, contentType));
    }

    /** Sends {@code multipart/form-data}, and reports progress. */
    public Endpoint multipart(FormPart... parts) {
        return body(Body.multipart(Stream.of(parts).map(one -> one.part).toList()));
    }

    /** Sets which cookies go with the call. */
    public Endpoint cookies(Cookies policy) {
        return with(url, it -> it.cookies = requireNonNull(policy, "policy"));
    }

    /** Limits the whole call, in real time, in place of the client's limits on each read and write. */
    public Endpoint timeout(Duration limit) {
        Checks.that(limit.toMillis() >= 1, "The timeout must be at least 1 ms: " + limit);
        return with(url, it -> it.timeout = limit);
    }

    /** Allows a POST or PATCH to be sent again after a failure. An {@code Idempotency-Key} header does so too. */
    public Endpoint idempotent() {
        return with(url, it -> it.idempotent = true);
    }

    /** Makes a redirect an error instead of following it. */
    public Endpoint withoutRedirects() {
        return with(url, it -> it.followsRedirects = false);
    }

    /**
     * Sends no If-Match in a versioned action: for a further call of its worker whose URL has the record's id, but
     * which writes something else, such as a comment on it.
     */
    public Endpoint withoutVersion() {
        return with(url, it -> it.skipsVersion = true);
    }

    /** Sends the call without the user's token. */
    public Endpoint withoutAuth() {
        return with(url, it -> it.skipsAuth = true);
    }

    /** Sends the call with the app token of a scope. */
    public Endpoint scope(String name) {
        return with(url, it -> it.scope = requireNonNull(name, "name"));
    }

    /** Returns, for adapters, whether {@link #withoutAuth} was asked for. */
    public boolean skipsAuth() {
        return skipsAuth;
    }

    /** Returns, for adapters, the scope that was named. */
    public Optional<String> scope() {
        return Optional.ofNullable(scope);
    }

    boolean isRepeatable(Request request) {
        return idempotent
                || Methods.isIdempotent(request.method())
                || request.header(HeaderKinds.IDEMPOTENCY_KEY) != null;
    }

    Endpoint headerUnlessSet(String name, String value) {
        return headers.get(name) == null ? header(name, value) : this;
    }

    Endpoint headerInUtf8(String name, String value) {
        return with(
                url,
                it -> it.headers = headers.newBuilder()
                        .removeAll(name)
                        .addUnsafeNonAscii(name, value)
                        .build());
    }

    /** Returns the same request for another URL, which has its own query. */
    Endpoint movedTo(String newUrl) {
        return with(newUrl, it -> it.query = List.of());
    }

    List<String> secretValues(boolean all) {
        return values.stream()
                .filter(value -> all || value.secret())
                .map(Urls.Value::text)
                .toList();
    }

    private Endpoint body(Body content) {
        if (Methods.reads(method)) {
            throw new IllegalStateException("A " + method + " request cannot have a body. Use query(...).");
        }
        if (body != null) {
            throw new IllegalStateException("This request already has a body");
        }
        return with(url, it -> it.body = content);
    }

    private Endpoint with(String newUrl, Consumer<Endpoint> change) {
        Endpoint copy = new Endpoint(method, new Urls.Expanded(newUrl, values));
        copy.query = query;
        copy.headers = headers;
        copy.body = body;
        copy.cookies = cookies;
        copy.timeout = timeout;
        copy.followsRedirects = followsRedirects;
        copy.skipsVersion = skipsVersion;
        copy.idempotent = idempotent;
        copy.skipsAuth = skipsAuth;
        copy.scope = scope;
        change.accept(copy);
        return copy;
    }

    /** Returns the method and the URL, without its query and the values whose placeholders are named like secrets. */
    @Override
    public String toString() {
        Masking secrets = new Masking();
        secretValues(false).forEach(secrets::credential);
        return method + " " + secrets.applyTo(Urls.withoutSecrets(url));
    }
}
