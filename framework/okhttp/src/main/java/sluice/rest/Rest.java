package sluice.rest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Worker;
import sluice.async.internal.ids.Creating;
import sluice.async.internal.run.Job;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.http.HttpResponse;
import sluice.http.StatusException;
import sluice.http.internal.request.Accepting;
import sluice.http.internal.request.Urls;
import sluice.query.Page;
import sluice.records.Backend;
import sluice.records.Records;
import sluice.store.internal.Checks;

/**
 * A table behind the usual routes: GET and POST for {@code issues}, and GET, PATCH and DELETE for {@code issues/7}.
 * Calls go through the store's {@link Http}, with its mapping and sign-in. Immutable, and usable on any thread; each
 * setting returns a new one.
 *
 * <p>A write may be answered with the row, or with no body. A create whose id the server assigns then needs a
 * {@code Location}. A {@linkplain Records#versionedBy version} goes out in the body and as {@code If-Match}, and 409 or
 * 412 says that it is stale.
 *
 * @param <V> a row
 */
public final class Rest<V> implements Backend<Object, V> {
    private static final int MOST_ETAGS = 10;

    private record Tagged<V>(V row, String tag) {}

    private record Created<V>(Optional<V> row, @Nullable HttpUrl location) {}

    private final RestSettings<V> settings;
    private final Decoder<Optional<V>> rowIfAny;

    @SuppressWarnings("unchecked") // The token is built from the row's class.
    private Rest(RestSettings<V> settings) {
        this.settings = settings;
        this.rowIfAny = Decoder.of((TypeToken<Optional<V>>) TypeToken.getParameterized(Optional.class, settings.type));
    }

    /**
     * Returns the back end at a path, relative to the base URL. If that ends in a slash, so do the URLs of its rows.
     *
     * @throws IllegalArgumentException if it is blank, or has a query or a placeholder
     */
    public static <V> Rest<V> at(String path, Class<V> type) {
        Checks.that(
                !path.isBlank() && !path.matches("(?s).*[?#{}].*"),
                "The path of a table must not be blank, or have a query or a placeholder: "
                        + Urls.withoutSecrets(path));
        return new Rest<>(new RestSettings<>(path, type));
    }

    private Rest<V> with(Consumer<RestSettings<V>> change) {
        return new Rest<>(settings.with(change));
    }

    /**
     * Sends an update as a PUT of the whole row, and not as a PATCH of the fields that have changed. A server may then
     * clear the fields that the row's class lacks.
     */
    public Rest<V> withPut() {
        return with(it -> it.puts = true);
    }

    /**
     * Creates a row by a call of your own, such as an upload, in place of a POST of its JSON. A file whose {@code Path}
     * is in the row is copied with the write, so it is sent as it was then. The function runs on a background thread.
     */
    public Rest<V> withInsert(Function<? super V, Endpoint> call) {
        requireNonNull(call, "call");
        return with(it -> it.insert = call);
    }

    /** Sends the {@code ETag} of a row's GET as the {@code If-Match} of its write. A row without one is not written. */
    public Rest<V> withETags() {
        return with(it -> it.hasETags = true);
    }

    /** Says that a list is a member of an object, such as {@code content} or {@code _embedded.issues}. */
    public Rest<V> listsIn(String member) {
        return with(it -> it.envelope = List.of(Checks.named(member).split("\\.", -1)));
    }

    /**
     * Asks for pages by number, from {@code first}. Without this, a list follows the links in its {@code Link} header
     * or its member {@code next}. There are more pages as long as those say so, or else {@code last}, {@code hasMore}
     * or {@code totalPages}, and with none of them until one is empty.
     */
    public Rest<V> pagedBy(String parameter, int first) {
        Checks.that(first == 0 || first == 1, "Pages begin at 0 or 1: " + first);
        return with(it -> {
            it.pageParameter = Checks.named(parameter);
            it.firstPage = first;
        });
    }

    /** Asks for a number of rows in each page. */
    public Rest<V> pageSize(String parameter, int rows) {
        Checks.that(rows >= 1, "A page must have at least 1 row: " + rows);
        return with(it -> it.pageSize = Map.of(Checks.named(parameter), rows));
    }

    /**
     * Returns a worker for {@link Records#subset}, which reads and pages lists as this table's are. The function gives
     * the request without its paging, on a background thread.
     */
    public <A> Worker<Page.Request<A>, Page<V>> pages(Function<A, Endpoint> list) {
        requireNonNull(list, "list");
        return (request, context) ->
                new Lists<>(settings, context).page(list.apply(request.argument()), request.number(), request.cursor());
    }

    @Override
    public List<V> list(AsyncContext context) throws Exception {
        return new Lists<>(settings, context).all();
    }

    @Override
    public Optional<V> read(Object key, AsyncContext context) throws Exception {
        try {
            Tagged<V> found = Http.call(
                    context,
                    new Accepting<>(
                            Accepting.JSON,
                            response -> new Tagged<>(
                                    response.json(TypeToken.get(settings.type)),
                                    requireNonNullElse(response.headers().get("ETag"), ""))),
                    settings.one("GET", key));
            lastRead(context).set(found);
            return Optional.of(found.row);
        } catch (StatusException answer) {
            if (answer.status() == 404 || answer.status() == 410) {
                return Optional.empty();
            }
            throw answer;
        }
    }

    private AtomicReference<@Nullable Tagged<V>> lastRead(AsyncContext context) {
        return Job.of(context).remembered(List.of(this, Tagged.class), AtomicReference::new);
    }

    @Override
    public Optional<V> insert(V row, AsyncContext context) throws Exception {
        Object temporary = Creating.temporaryOf(Job.of(context).run);
        // If the read behind it fails, the next attempt must not create the row again.
        AtomicReference<@Nullable Created<V>> done =
                Job.of(context).remembered(List.of(this, Created.class, row), AtomicReference::new);
        Created<V> created = done.get();
        if (created == null) {
            created = Http.call(
                    context,
                    new Accepting<>(
                            Accepting.JSON, response -> new Created<>(rowIfAny.decode(response), locationOf(response))),
                    settings.insert != null
                            ? settings.insert.apply(row)
                            : Endpoint.post(settings.path).json(bodies(context).forInsert(row, temporary)));
            done.set(created);
        }
        if (created.row.isPresent() || temporary == null || created.location == null) {
            return created.row;
        }
        // By its id alone, since a server behind a proxy may not know its own address.
        List<String> path = created.location.pathSegments().stream()
                .filter(step -> !step.isEmpty())
                .toList();
        return path.isEmpty() ? Optional.empty() : read(path.get(path.size() - 1), context);
    }

    private static @Nullable HttpUrl locationOf(HttpResponse response) {
        String location = response.headers().get("Location");
        return location == null ? null : response.url().resolve(location);
    }

    @Override
    public Optional<V> update(Object key, V before, V after, AsyncContext context) throws Exception {
        JsonObject body = bodies(context).forUpdate(before, after, settings.puts, context.version());
        return write(settings.one(settings.puts ? "PUT" : "PATCH", key).json(body), rowIfAny, key, before, context);
    }

    @Override
    public void delete(Object key, V before, AsyncContext context) throws Exception {
        write(settings.one("DELETE", key), Decoder.of(None.class), key, before, context);
    }

    private Bodies<V> bodies(AsyncContext context) {
        return new Bodies<>(
                settings.wire(context).json(), settings.wire(context).whole(), TypeToken.get(settings.type));
    }

    /** A tag may change while the row stays the same, since the server has fields that its class lacks. */
    private <R> R write(Endpoint request, Decoder<R> reply, Object key, V before, AsyncContext context)
            throws Exception {
        if (!settings.hasETags) {
            return Http.call(context, reply, request);
        }
        String tag = tagOf(key, before, context);
        for (int tries = 1; ; tries++) {
            try {
                return Http.call(context, reply, request.header("If-Match", tag));
            } catch (StatusException refused) {
                String sent = tag;
                tag = refused.status() == 412 && tries < MOST_ETAGS ? tagOf(key, before, context) : sent;
                if (tag.equals(sent)) {
                    throw refused;
                }
            }
        }
    }

    /** Each read serves one write. */
    private String tagOf(Object key, V before, AsyncContext context) throws Exception {
        Tagged<V> found = lastRead(context).getAndSet(null);
        if (found == null || found.row != before) {
            found = read(key, context).isEmpty() ? null : lastRead(context).getAndSet(null);
        }
        if (found == null || !bodies(context).areAlike(found.row, before)) {
            throw new ConflictException(settings.one("GET", key) + " shows that the row has been changed or deleted");
        }
        if (found.tag.isEmpty()) {
            throw new IllegalStateException(
                    settings.one("GET", key) + " answers with no ETag, which withETags() needs");
        }
        return found.tag;
    }

    @Override
    public String toString() {
        return "REST at " + Urls.withoutSecrets(settings.path);
    }
}
