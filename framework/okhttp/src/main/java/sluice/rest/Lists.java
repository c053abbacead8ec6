package sluice.rest;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.reflect.TypeToken;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import sluice.async.AsyncContext;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.http.HttpResponse;
import sluice.http.internal.Wire;
import sluice.http.internal.reply.Links;
import sluice.http.internal.request.Accepting;
import sluice.json.Json;
import sluice.query.Page;
import sluice.store.internal.Checks;

/** Reads a table's lists, page by page. On a worker's thread. */
record Lists<V>(RestSettings<V> settings, AsyncContext context) {
    private static final int MOST_EMPTY_PAGES = 100;

    List<V> all() throws Exception {
        List<V> all = new ArrayList<>();
        Set<V> earlier = new HashSet<>();
        Set<String> links = new HashSet<>();
        int barren = 0;
        Page<V> page = Page.numbered(List.of(), true);
        for (int number = 1; page.hasMore(); number++) {
            earlier.addAll(page.items());
            page = page(Endpoint.get(settings.path), number, page.nextCursor());
            // A row that is added meanwhile pushes another onto the next page.
            List<V> fresh =
                    page.items().stream().filter(row -> !earlier.contains(row)).toList();
            barren = fresh.isEmpty() ? barren + 1 : 0;
            // A server that filters after paging has empty pages, but then each has a link of its own.
            boolean leadsOn = page.nextCursor().filter(links::add).isPresent()
                    && page.items().isEmpty()
                    && barren < MOST_EMPTY_PAGES;
            if (fresh.isEmpty() && page.hasMore() && !leadsOn) {
                throw new IllegalStateException("Page " + number + " of " + Endpoint.get(settings.path)
                        + " has no new row, and yet is not the last. Check pagedBy(...).");
            }
            all.addAll(fresh);
        }
        return all;
    }

    Page<V> page(Endpoint list, int number, Optional<String> link) throws Exception {
        Wire wire = settings.wire(context);
        Endpoint asked = list;
        for (Map.Entry<String, Integer> size : settings.pageSize.entrySet()) {
            asked = asked.query(size.getKey(), size.getValue());
        }
        if (settings.pageParameter != null) {
            asked = asked.query(settings.pageParameter, settings.firstPage + number - 1);
        } else if (link.isPresent()) {
            asked = wire.moved().apply(list, link.get());
        }
        HttpUrl url = Http.resolve(context, asked);
        return Http.call(
                context, new Accepting<>(Accepting.JSON, response -> read(response, wire.json(), url, number)), asked);
    }

    private Page<V> read(HttpResponse response, Json json, HttpUrl asked, int number) throws Exception {
        JsonObject envelope =
                settings.envelope.isEmpty() ? new JsonObject() : response.json(TypeToken.get(JsonObject.class));
        List<V> rows =
                settings.envelope.isEmpty() ? Decoder.listOf(settings.type).decode(response) : rowsIn(envelope, json);
        Optional<Boolean> more = saysMore(envelope, number);
        if (settings.pageParameter != null) {
            boolean hasLinks = response.headers().get("Link") != null;
            return Page.numbered(rows, !rows.isEmpty() && (Links.hasNext(response) || more.orElse(!hasLinks)));
        }
        String next = Optional.ofNullable(Links.next(response, asked))
                .or(() -> nextIn(envelope).map(link -> Links.sameOrigin(link, response, asked)))
                .orElse(null);
        Checks.that(next != null || !more.orElse(false), "It has more pages, but no link to them. Set pagedBy(...)");
        return Page.withCursor(rows, next);
    }

    @SuppressWarnings("unchecked") // The token is built from the row's class.
    private List<V> rowsIn(JsonObject envelope, Json json) {
        if (settings.envelope.get(0).equals("_embedded") && !envelope.has("_embedded") && envelope.has("_links")) {
            return List.of(); // HAL leaves an empty list out.
        }
        JsonElement list = at(envelope, settings.envelope.toArray(String[]::new))
                .filter(JsonElement::isJsonArray)
                .orElseThrow(() -> new IllegalArgumentException(
                        "It has no list in \"" + String.join(".", settings.envelope) + "\""));
        Checks.that(!list.getAsJsonArray().contains(JsonNull.INSTANCE), "Its list has a null");
        return json.read(list.toString(), (TypeToken<List<V>>) TypeToken.getParameterized(List.class, settings.type));
    }

    private static Optional<String> nextIn(JsonObject envelope) {
        return Stream.of(at(envelope, "next"), at(envelope, "links", "next"), at(envelope, "_links", "next", "href"))
                .flatMap(Optional::stream)
                .filter(link ->
                        link instanceof JsonPrimitive text && text.getAsString().matches("(https?:|[/?]).*"))
                .map(JsonElement::getAsString)
                .findFirst();
    }

    /** Returns nothing if the envelope does not say. */
    private static Optional<Boolean> saysMore(JsonObject envelope, int number) {
        return at(envelope, "next")
                .or(() -> at(envelope, "links", "next"))
                .or(() -> at(envelope, "_links", "next"))
                .map(next -> !next.isJsonNull())
                .or(() -> flag(envelope, "last").map(last -> !last))
                .or(() -> flag(envelope, "hasMore"))
                .or(() -> flag(envelope, "has_more"))
                .or(() -> at(envelope, "totalPages")
                        .or(() -> at(envelope, "page", "totalPages"))
                        .filter(JsonElement::isJsonPrimitive)
                        .map(pages -> number < pages.getAsInt()));
    }

    private static Optional<Boolean> flag(JsonObject envelope, String name) {
        return at(envelope, name)
                .filter(value -> value instanceof JsonPrimitive flag && flag.isBoolean())
                .map(JsonElement::getAsBoolean);
    }

    private static Optional<JsonElement> at(JsonObject envelope, String... path) {
        JsonElement found = envelope;
        for (String name : path) {
            found = found instanceof JsonObject members ? members.get(name) : null;
        }
        return Optional.ofNullable(found);
    }
}
