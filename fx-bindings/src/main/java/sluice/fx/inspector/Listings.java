package sluice.fx.inspector;

import static java.util.Objects.requireNonNull;
import static sluice.async.None.NONE;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.Outbox;
import sluice.collection.Entities;
import sluice.live.internal.FeedInfo;
import sluice.query.CacheInfo;
import sluice.query.Query;
import sluice.query.internal.KnownQueries;
import sluice.store.Slice;
import sluice.store.State;
import sluice.store.Store;
import sluice.store.internal.Presentable;

/** The tabs that list what a store holds now. */
final class Listings {
    private record Draft(String form, Object key, Map<String, ?> facts) {}

    private record Edited(String table, Object key, Map<String, ?> facts) {}

    private Listings() {}

    /** Returns something that belongs to the definition of a name. */
    private static String shown(String owner, Object value) {
        return value == NONE ? "" : Summary.isSecret(owner) ? Summary.HIDDEN : Summary.of(value);
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    static Listing<CacheInfo> queries(Store store) {
        return new Listing<CacheInfo>(
                        "queries",
                        "Nothing is cached",
                        () -> CacheInfo.of(store),
                        info -> List.of(info.query(), info.argument()))
                .column("Query", 130, CacheInfo::query)
                .column("Argument", 240, info -> shown(info.query(), info.argument()))
                .column("Status", 150, info -> word(info.state().status()) + (info.fresh() ? ", fresh" : ", stale"))
                .column(
                        "Age",
                        80,
                        info -> info.loadedAt()
                                .map(at -> Tables.text(Duration.between(at, store.now())))
                                .orElse(""))
                .column("Observers", 100, info -> String.valueOf(info.observers()))
                .column("Patches", 85, info -> String.valueOf(info.patches()))
                .column(
                        "Data or error",
                        300,
                        info -> shown(
                                info.query(),
                                info.state().error().isPresent()
                                        ? info.state().error()
                                        : info.state().data()))
                .button(
                        "Invalidate",
                        info -> store.dispatch(queryOf(store, info).invalidate(info.argument())))
                .button("Reload", info -> store.dispatch(queryOf(store, info).refetch(info.argument())));
    }

    @SuppressWarnings("unchecked") // It is given one of its own arguments.
    private static Query<Object, ?> queryOf(Store store, CacheInfo info) {
        return (Query<Object, ?>) requireNonNull(store.service(KnownQueries.ALL).get(info.query()));
    }

    static Listing<?> records(Store store) {
        return new Listing<Edited>(
                        "records",
                        "No row has an unsaved edit",
                        () -> edited(store.state()),
                        row -> List.of(row.table, row.key))
                .column("Table", 110, Edited::table)
                .column("Key", 170, row -> shown(row.table, row.key))
                .column("Status", 130, row -> word((Enum<?>) requireNonNull(row.facts.get("status"))))
                .column(
                        "Edits",
                        330,
                        row -> Summary.isSecret(row.table)
                                ? Summary.HIDDEN
                                : ((List<?>) requireNonNull(row.facts.get("edits")))
                                        .stream()
                                                .map(edit -> edit instanceof Map ? listed(edit) : String.valueOf(edit))
                                                .collect(Collectors.joining("; ")))
                .column("Reason", 160, row -> String.valueOf(row.facts.get("reason")))
                .column("On the server", 300, row -> shown(row.table, requireNonNull(row.facts.get("theirs"))));
    }

    private static List<Edited> edited(State state) {
        List<Edited> all = new ArrayList<>();
        for (Slice<?> slice : Vocabulary.slices(state, Vocabulary.RECORDS)) {
            String table = slice.name().substring(Vocabulary.RECORDS.length());
            Map<?, ?> rows = (Map<?, ?>)
                    requireNonNull(((Presentable) state.get(slice)).facts().get("unsaved"));
            rows.forEach((key, row) -> all.add(new Edited(table, key, ((Presentable) row).facts())));
        }
        return all;
    }

    static Listing<FeedInfo> feeds(Store store) {
        return new Listing<FeedInfo>(
                        "feeds",
                        "No feed is observed",
                        () -> store.service(FeedInfo.ALL).stream()
                                .map(Supplier::get)
                                .toList(),
                        info -> List.of(info.feed(), info.argument()))
                .column("Feed", 150, FeedInfo::feed)
                .column("Argument", 130, info -> shown(info.feed(), info.argument()))
                .column("Status", 120, info -> word(info.status()))
                .column("Messages", 100, info -> String.valueOf(info.messages()))
                .column("Connections", 115, info -> String.valueOf(info.connections()))
                .column("Error", 360, info -> info.error().map(Summary::of).orElse(""));
    }

    static Listing<Outbox.Unsent> outbox(Store store) {
        return new Listing<Outbox.Unsent>(
                        "outbox",
                        "No write is waiting",
                        () -> store.get(Outbox.unsent()).asList(),
                        Outbox.Unsent::id)
                .column("Action", 150, Outbox.Unsent::action)
                .column(
                        "Argument",
                        380,
                        write -> write.argument()
                                .map(argument -> shown(write.action(), argument))
                                .orElse("unreadable"))
                .column("Status", 90, write -> write.stuck() ? "stuck" : "waiting")
                .column(
                        "Last failure",
                        360,
                        write -> write.reason().map(Summary::of).orElse(""))
                .button("Retry", write -> store.dispatch(Outbox.retry(write.id())))
                .button("Discard", write -> store.dispatch(Outbox.discard(write.id())));
    }

    static Listing<?> forms(Store store) {
        return new Listing<Draft>(
                        "forms",
                        "No form has a draft",
                        () -> drafts(store.state()),
                        draft -> List.of(draft.form, draft.key))
                .column("Form", 130, Draft::form)
                .column("Key", 150, draft -> shown(draft.form, draft.key))
                .column(
                        "Changed fields",
                        400,
                        draft -> Summary.isSecret(draft.form) ? Summary.HIDDEN : listed(draft.facts.get("changed")))
                .column("Submissions", 140, draft -> listed(draft.facts.get("submissions")))
                .column("Refused", 140, draft -> listed(draft.facts.get("refused")));
    }

    private static List<Draft> drafts(State state) {
        List<Draft> all = new ArrayList<>();
        for (Slice<?> slice : Vocabulary.slices(state, Vocabulary.FORMS)) {
            Entities<?, ?> entries = (Entities<?, ?>) state.get(slice);
            for (int i = 0; i < entries.size(); i++) {
                Presentable entry = (Presentable) entries.at(i);
                if (!Summary.factsOf(entry).isEmpty()) {
                    all.add(new Draft(
                            slice.name().substring(Vocabulary.FORMS.length()), entries.keyAt(i), entry.facts()));
                }
            }
        }
        return all;
    }

    private static String listed(@Nullable Object fact) {
        Stream<String> each = fact instanceof Map<?, ?> fields
                ? fields.entrySet().stream()
                        .map(field -> field.getKey() + ": "
                                + (Summary.isSecret(String.valueOf(field.getKey()))
                                        ? Summary.HIDDEN
                                        : Summary.of(field.getValue())))
                : ((List<?>) requireNonNull(fact))
                        .stream().map(one -> one instanceof Enum<?> constant ? word(constant) : String.valueOf(one));
        return each.collect(Collectors.joining(", "));
    }
}
